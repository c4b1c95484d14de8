mod controllers;
mod embeds;
mod folders;
mod pictures;
mod resources;

use serde_json::json;

use crate::till::Till;

impl Till {
    fn resource(&mut self, key: &str, content: &str) {
        self.configure(
            "Theme_Template",
            key,
            json!({"Key": key, "Content": content}),
        );
    }

    /// Opens a view of this source.
    fn open(&mut self, source: &str) {
        self.view("own", source);
        self.run("nav:view", "view=own");
    }

    fn render_error(&mut self, liquid: &str) -> String {
        let reply = self.send(json!({"render": liquid}));
        reply["error"]["message"].as_str().expect(liquid).into()
    }

    /// What the window is served at the first address of this kind in `html`.
    fn served_from(&mut self, html: &str, folder: &str) -> Option<(&'static str, Vec<u8>)> {
        let address = &html[html.find(folder).expect(html)..];
        self.terminal()
            .served(address.split(['?', '"']).next().unwrap())
    }
}
