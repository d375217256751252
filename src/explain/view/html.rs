//! A view as one web page: its data, and the script that draws it.
//!
//! The script is the page's own component, `web/src/pictures`, which `web/build-pictures` compiles
//! into `pictures.js`. That file is committed, so that building mutop needs only Rust.

use super::View;

const SCRIPT: &str = include_str!("pictures.js");
const STYLE: &str = ":root { color-scheme: light dark } body { margin: 0 }";

impl View {
    pub fn to_html(&self) -> String {
        let title = escape(&self.title);
        // Inside a script element, only `<` can start something that is not text.
        let data = self.to_json().to_string().replace('<', "\\u003c");
        let text =
            escape(&format!("{}\n\n{}", self.subject.text(), self.to_text(View::USUAL_WIDTH)));
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>{STYLE}</style>\n</head>\n<body>\n\
             <noscript><pre>{text}</pre></noscript>\n\
             <script type=\"application/json\" id=\"view\">{data}</script>\n\
             <script>\n{SCRIPT}</script>\n</body>\n</html>\n"
        )
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
