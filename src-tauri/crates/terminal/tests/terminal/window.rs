//! What the window would be told to show, and the records that shape it.

use serde_json::{Value, json};
use tillwright_terminal::Request;

use crate::till::Till;

/// The fields of a StoreConnect record from their stems: `Type` is `s_c__Type__c`.
fn in_full(stems: Value) -> Value {
    let full = |(stem, value): (&String, &Value)| match stem.as_str() {
        "Name" => (stem.clone(), value.clone()),
        _ => (format!("s_c__{stem}__c"), value.clone()),
    };
    stems.as_object().unwrap().iter().map(full).collect()
}

/// The words of some markup, without its tags.
pub fn words(html: &str) -> String {
    let parts = html.split('<');
    let texts = parts.map(|part| part.split_once('>').map_or(part, |(_, text)| text));
    let words: Vec<_> = texts.flat_map(str::split_whitespace).collect();
    words.join(" ")
}

impl Till {
    /// Creates or updates a record of the StoreConnect object with this stem.
    pub fn configure(&mut self, object: &str, sc_id: &str, stems: Value) {
        self.put(&format!("s_c__{object}__c"), sc_id, in_full(stems));
    }

    pub fn view(&mut self, identifier: &str, html: &str) {
        let stems = json!({"Identifier": identifier, "Html_Template": html});
        self.configure("Pos_View", &format!("view-{identifier}"), stems);
    }

    /// A layout whose sc_id is `layout-<identifier>`, with plain fields of these names.
    pub fn layout(&mut self, identifier: &str, mut stems: Value, fields: &[&str]) {
        stems["Identifier"] = identifier.into();
        self.configure("Pos_Layout", &format!("layout-{identifier}"), stems);
        for (position, name) in fields.iter().enumerate() {
            self.layout_field(identifier, name, json!({"Position": position}));
        }
    }

    pub fn layout_field(&mut self, layout: &str, name: &str, mut stems: Value) {
        stems["Pos_Layout_Id"] = format!("layout-{layout}").into();
        stems["Field_Name"] = name.into();
        self.configure("Pos_Layout_Field", &format!("{layout}-{name}"), stems);
    }

    pub fn paint(&mut self) -> Value {
        json!(self.terminal().paint(true).unwrap())["paint"].take()
    }

    fn top_layer(&mut self) -> Value {
        self.paint()["layers"]
            .as_array_mut()
            .unwrap()
            .pop()
            .unwrap()
    }

    /// The markup of the page or dialog on top.
    pub fn html(&mut self) -> String {
        self.top_layer()["html"].as_str().unwrap().into()
    }

    /// The markup of everything that the window would show.
    pub fn painted(&mut self) -> String {
        json!(self.terminal().paint(true).unwrap()).to_string()
    }

    pub fn region(&mut self, name: &str) -> String {
        self.paint()["regions"][name].as_str().unwrap().into()
    }

    /// The words of the page on top, which must have been drawn without a fault.
    #[track_caller]
    pub fn text(&mut self) -> String {
        assert_eq!(self.region("faults"), "");
        let text = words(&self.html());
        assert!(!text.contains("This cannot be shown"), "{text}");
        text
    }

    #[track_caller]
    pub fn assert_shows(&mut self, expected: &str) {
        let text = self.text();
        assert!(text.contains(expected), "“{expected}” is not in: {text}");
    }

    /// The words of each row of the list on top.
    #[track_caller]
    pub fn rows(&mut self) -> Vec<String> {
        self.text();
        let html = self.html();
        let rows = html.split("<tr part").skip(1);
        rows.map(|row| words(row.split("</tr>").next().unwrap()))
            .collect()
    }

    /// The names of the pages, bottom first.
    pub fn stack(&mut self) -> Vec<String> {
        let name = |layer: &Value| layer["name"].as_str().unwrap().to_owned();
        self.paint()["layers"]
            .as_array()
            .unwrap()
            .iter()
            .map(name)
            .collect()
    }

    pub fn layer(&mut self) -> Value {
        self.top_layer()["layer"].take()
    }

    /// Searches, filters or pages the list on top.
    pub fn look(&mut self, values: Value) {
        let key = self.top_layer()["key"].take();
        let values = values.as_object().unwrap().clone();
        self.terminal()
            .set_view(key.as_str().unwrap(), values)
            .unwrap();
    }

    /// The document of the first frame on the page on top.
    #[track_caller]
    pub fn frame(&mut self) -> String {
        let html = self.html();
        let (_, rest) = html.split_once("<till-frame key=\"").expect(&html);
        self.terminal()
            .frame(rest.split('"').next().unwrap())
            .unwrap()
    }

    /// Taps an action item, which must succeed.
    #[track_caller]
    pub fn press(&mut self, item: &str, record: Option<&str>) -> Value {
        let reply = self.send(json!({"action_item": item, "record": record}));
        assert_eq!(reply["ok"], true, "{item}: {}", reply["error"]);
        reply
    }

    /// Sends a request as the window does, and returns the reply and what changed.
    pub fn respond(&mut self, request: Value) -> Value {
        let request = Request::from_json(&request.to_string()).unwrap();
        json!(self.terminal().respond(request).unwrap())
    }
}
