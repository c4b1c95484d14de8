//! A small HTTP/1.1 server with a thread for each connection. Unlike a ready-made one,
//! it can hang up in place of a reply.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use serde_json::Value as Json;

/// Salesforce's limit on the URI, and on the URI with the headers.
const LONGEST_HEAD: usize = 16_384;
/// A longer head is not even read to its end.
const MOST_HEAD_READ: u64 = 1 << 20;
const LARGEST_BODY: u64 = 50 << 20;

pub struct Request {
    pub method: String,
    /// The path with its query string.
    pub target: String,
    pub headers: Headers,
    pub body: Vec<u8>,
}

#[derive(Clone, Default)]
pub struct Headers(pub Vec<(String, String)>);

impl Headers {
    pub fn get(&self, name: &str) -> Option<&str> {
        let header = self
            .0
            .iter()
            .find(|(held, _)| held.eq_ignore_ascii_case(name));
        header.map(|(_, value)| value.as_str())
    }

    fn is(&self, name: &str, value: &str) -> bool {
        self.get(name)
            .is_some_and(|held| held.eq_ignore_ascii_case(value))
    }
}

pub struct Response {
    status: u16,
    headers: Vec<(&'static str, String)>,
    body: Vec<u8>,
}

impl Response {
    pub fn empty(status: u16) -> Self {
        Self {
            status,
            headers: Vec::new(),
            body: Vec::new(),
        }
    }

    pub fn json(status: u16, body: &Json) -> Self {
        Self {
            body: serde_json::to_vec(body).unwrap_or_default(),
            ..Self::empty(status)
        }
        .with("Content-Type", "application/json;charset=UTF-8")
    }

    pub fn html(status: u16, body: &str) -> Self {
        Self {
            body: body.into(),
            ..Self::empty(status)
        }
        .with("Content-Type", "text/html")
    }

    pub fn with(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }

    fn send(&self, mut stream: &TcpStream) -> io::Result<()> {
        let mut bytes = format!("HTTP/1.1 {} \r\n", self.status).into_bytes();
        for (name, value) in &self.headers {
            write!(bytes, "{name}: {value}\r\n")?;
        }
        write!(bytes, "Content-Length: {}\r\n\r\n", self.body.len())?;
        bytes.extend(&self.body);
        stream.write_all(&bytes)
    }
}

/// The open connections by number, or None once the server has stopped.
type Connections = Mutex<Option<HashMap<usize, Arc<TcpStream>>>>;

/// Stops, and closes its connections, when dropped.
pub struct Server {
    address: SocketAddr,
    connections: Arc<Connections>,
    acceptor: Option<JoinHandle<()>>,
}

pub fn listen(port: u16) -> io::Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        io::Error::new(
            error.kind(),
            format!("cannot listen on 127.0.0.1:{port}: {error}"),
        )
    })
}

impl Server {
    /// Where `answer` returns None, the connection closes with no reply.
    pub fn start(
        listener: TcpListener,
        answer: impl Fn(Request) -> Option<Response> + Clone + Send + 'static,
    ) -> io::Result<Self> {
        let address = listener.local_addr()?;
        let connections = Arc::new(Mutex::new(Some(HashMap::new())));
        let shared = Arc::clone(&connections);
        let acceptor = thread::Builder::new().spawn(move || {
            for (number, stream) in listener.incoming().enumerate() {
                let mut open = lock(&shared);
                let Some(open) = open.as_mut() else { return };
                let Ok(stream) = stream.map(Arc::new) else {
                    continue;
                };
                open.insert(number, Arc::clone(&stream));
                let (shared, answer) = (Arc::clone(&shared), answer.clone());
                thread::spawn(move || {
                    // A client that goes away is no fault of the org's.
                    let _ = serve(&stream, answer);
                    lock(&shared).as_mut().map(|open| open.remove(&number));
                });
            }
        })?;
        Ok(Self {
            address,
            connections,
            acceptor: Some(acceptor),
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        for stream in lock(&self.connections)
            .take()
            .unwrap_or_default()
            .into_values()
        {
            let _ = stream.shutdown(Shutdown::Both);
        }
        // One last connection wakes the acceptor, which then sees that it is over.
        if let (Ok(_), Some(acceptor)) = (TcpStream::connect(self.address), self.acceptor.take()) {
            let _ = acceptor.join();
        }
    }
}

/// A test that panics in a rule or a setting must not take the org down with it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Why there is no request to answer.
enum Unread {
    Closed,
    Refused(u16),
}

impl From<io::Error> for Unread {
    fn from(_: io::Error) -> Self {
        Self::Closed
    }
}

fn serve(stream: &TcpStream, answer: impl Fn(Request) -> Option<Response>) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let mut reader = BufReader::new(stream);
    loop {
        let request = match read_request(&mut reader) {
            Ok(request) => request,
            Err(Unread::Closed) => return Ok(()),
            Err(Unread::Refused(status)) => {
                return Response::empty(status)
                    .with("Connection", "close")
                    .send(stream);
            }
        };
        let last = request.headers.is("Connection", "close");
        let Some(response) = answer(request) else {
            return Ok(());
        };
        if last {
            return response.with("Connection", "close").send(stream);
        }
        response.send(stream)?;
    }
}

fn read_request(reader: &mut BufReader<&TcpStream>) -> Result<Request, Unread> {
    let mut head = Vec::new();
    let mut limited = reader.take(MOST_HEAD_READ);
    while !head.ends_with(b"\r\n\r\n") {
        if limited.read_until(b'\n', &mut head)? == 0 {
            return Err(Unread::Closed);
        }
    }
    let mut headers = [httparse::EMPTY_HEADER; 100];
    let mut parsed = httparse::Request::new(&mut headers);
    parsed.parse(&head).map_err(|_| Unread::Refused(400))?;
    let (method, target) = parsed.method.zip(parsed.path).ok_or(Unread::Refused(400))?;
    let pairs = parsed.headers.iter();
    let pairs = pairs.map(|h| {
        (
            h.name.to_owned(),
            String::from_utf8_lossy(h.value).into_owned(),
        )
    });
    let headers = Headers(pairs.collect());
    if headers.is("Expect", "100-continue") {
        reader
            .get_mut()
            .write_all(b"HTTP/1.1 100 Continue\r\n\r\n")?;
    }
    let body = read_body(reader, &headers)?;
    if head.len() > LONGEST_HEAD {
        return Err(Unread::Refused(if target.len() > LONGEST_HEAD {
            414
        } else {
            431
        }));
    }
    Ok(Request {
        method: method.to_owned(),
        target: target.to_owned(),
        headers,
        body,
    })
}

fn read_body(reader: &mut impl BufRead, headers: &Headers) -> Result<Vec<u8>, Unread> {
    let mut body = Vec::new();
    if !headers.is("Transfer-Encoding", "chunked") {
        let length = headers.get("Content-Length").map_or(Ok(0), str::parse);
        read_more(reader, length.map_err(|_| Unread::Refused(400))?, &mut body)?;
        return Ok(body);
    }
    loop {
        let mut line = Vec::new();
        reader.take(100).read_until(b'\n', &mut line)?;
        let Ok(httparse::Status::Complete((_, length))) = httparse::parse_chunk_size(&line) else {
            return Err(Unread::Refused(400));
        };
        read_more(reader, length, &mut body)?;
        reader.read_exact(&mut [0; 2])?;
        if length == 0 {
            return Ok(body);
        }
    }
}

fn read_more(reader: &mut impl Read, length: u64, body: &mut Vec<u8>) -> Result<(), Unread> {
    if length.saturating_add(body.len() as u64) > LARGEST_BODY {
        return Err(Unread::Refused(413));
    }
    let read = reader.take(length).read_to_end(body)?;
    if read as u64 == length {
        Ok(())
    } else {
        Err(Unread::Closed)
    }
}

/// The pairs of a query string or a form.
pub struct Params(HashMap<String, String>);

impl Params {
    pub fn parse(text: &[u8]) -> Self {
        Self(form_urlencoded::parse(text).into_owned().collect())
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }
}

/// A target's path, and the pairs of its query string.
pub fn split_target(target: &str) -> (&str, Params) {
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    (path, Params::parse(query.as_bytes()))
}
