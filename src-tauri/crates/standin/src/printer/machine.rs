//! The printer's condition, and what it does with each byte.

use super::decode::{Decoder, Event, kick};

/// Everything that the printer has received and done.
#[derive(Debug, Clone, Default)]
pub struct Printed {
    pub events: Vec<Event>,
    /// Every byte received, status requests included.
    pub raw: Vec<u8>,
}

impl Printed {
    /// The lines of text, each ended by a line break.
    pub fn text(&self) -> String {
        let lines = self
            .events
            .iter()
            .filter(|event| matches!(event, Event::Line(_)));
        lines.map(|line| format!("{line}\n")).collect()
    }

    pub fn cuts(&self) -> usize {
        self.events
            .iter()
            .filter(|event| matches!(event, Event::Cut { .. }))
            .count()
    }

    pub fn drawer_kicks(&self) -> usize {
        self.events
            .iter()
            .filter(|event| matches!(event, Event::DrawerKick { .. }))
            .count()
    }
}

#[derive(Default)]
pub(super) struct Machine {
    pub printed: Printed,
    pub paper_out: bool,
    pub paper_low: bool,
    pub cover_open: bool,
    pub silent: bool,
    pub stalled: bool,
    pub switched_off: bool,
    /// Lines still to print before the paper ends, and before the connection drops.
    pub lines_of_paper: Option<usize>,
    pub lines_to_drop: Option<usize>,
    /// What arrived while it was stopped. Like a real printer, it prints this when it can.
    held: Vec<Event>,
    decoder: Decoder,
}

impl Machine {
    pub fn begin_connection(&mut self) {
        self.decoder = Decoder::default();
    }

    /// The answer to these bytes, or `None` if the connection is to drop now.
    pub fn receive(&mut self, bytes: &[u8]) -> Option<Vec<u8>> {
        let mut answer = Vec::new();
        for &byte in bytes {
            self.printed.raw.push(byte);
            self.real_time(&mut answer);
            for event in self.decoder.feed(&[byte]) {
                let is_line = matches!(event, Event::Line(_));
                self.held.push(event);
                self.work();
                if is_line && count_down(&mut self.lines_to_drop) {
                    return None;
                }
            }
        }
        Some(if self.silent { Vec::new() } else { answer })
    }

    pub fn work(&mut self) {
        while !self.paper_out && !self.cover_open && !self.held.is_empty() {
            let event = self.held.remove(0);
            self.paper_out =
                matches!(event, Event::Line(_)) && count_down(&mut self.lines_of_paper);
            self.printed.events.push(event);
        }
    }

    /// Real-time commands act as they arrive, even in the middle of another command's data.
    fn real_time(&mut self, answer: &mut Vec<u8>) {
        let bits = |is_so: bool, mask: u8| if is_so { mask } else { 0 };
        match self.printed.raw[..] {
            [.., 0x10, 0x04, request @ 1..=4] => answer.push(
                0x12 | match request {
                    1 => bits(self.paper_out || self.cover_open, 0x08),
                    2 => bits(self.cover_open, 0x04) | bits(self.paper_out, 0x20),
                    4 => bits(self.paper_low, 0x0c) | bits(self.paper_out, 0x60),
                    _ => 0,
                },
            ),
            [.., 0x10, 0x14, 1, connector @ (0 | 1), 1..=8] => {
                self.printed.events.push(kick(connector))
            }
            [.., b'~', b'H', b'S'] if !self.decoder.is_escpos => {
                let (paper_out, head_up) = (u8::from(self.paper_out), u8::from(self.cover_open));
                let lines = [
                    format!("030,{paper_out},0,0240,000,0,0,0,000,0,0,0"),
                    format!("000,0,{head_up},0,0,2,6,0,00000000,1,000"),
                    "1234,0".to_owned(),
                ];
                answer.extend(
                    lines
                        .iter()
                        .flat_map(|line| format!("\x02{line}\x03\r\n").into_bytes()),
                );
            }
            _ => {}
        }
    }
}

/// True once, when the count runs out.
fn count_down(count: &mut Option<usize>) -> bool {
    let has_run_out = count.is_some_and(|left| left <= 1);
    *count = count.filter(|_| !has_run_out).map(|left| left - 1);
    has_run_out
}
