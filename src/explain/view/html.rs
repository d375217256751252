//! A view as one web page, with its style and its script inside it.
//!
//! The phrase stays at the top of the window. An element that is about a part of it carries that
//! part's range, which the script lights up when the reader points at it or steps to it.

use super::text::Face;
use super::{Block, Node, Table, Text, View};
use crate::text::Span;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

const SIGNS: [(&str, &str); 4] = [("->", "→"), ("|-", "⊢"), ("-|", "⊣"), ("forall", "∀")];

impl View {
    pub fn to_html(&self) -> String {
        let (title, source) = (escape(&self.title), escape(&self.subject.text()));
        let mut out = format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
             <header><h1>{title}</h1><pre id=\"source\">{source}</pre></header>\n<main>\n"
        );
        for section in self.sections() {
            out += "<section>\n";
            if let Some(heading) = &section.heading {
                out += &format!("<h2>{}</h2>\n", escape(heading));
            }
            section.blocks.iter().for_each(|block| out += &self.html_block(block));
            out += "</section>\n";
        }
        out + &format!("</main>\n<script>\n{SCRIPT}</script>\n</body>\n</html>\n")
    }

    fn html_block(&self, block: &Block) -> String {
        match block {
            Block::Paragraph(paragraph) => format!("<p>{}</p>\n", text(paragraph)),
            Block::Table(table) => self.html_table(table),
            Block::Proof(root) => format!("<div class=\"proof\">{}</div>\n", self.html_proof(root)),
            Block::Outline(root) => self.html_outline(root),
        }
    }

    fn html_table(&self, table: &Table) -> String {
        let class = if table.stepped { " class=\"stepped\"" } else { "" };
        let mut out = format!("<table{class}>\n");
        if table.has_headings() {
            let heading = |heading: &&str| format!("<th>{}</th>", escape(heading));
            let headings: String = table.headings.iter().map(heading).collect();
            out += &format!("<thead><tr>{headings}</tr></thead>\n");
        }
        out += "<tbody>\n";
        for (index, row) in table.rows.iter().enumerate() {
            if let Some(fold) = table.fold_before(index) {
                let columns = table.headings.len();
                out += &format!("<tr><td colspan=\"{columns}\"><i>{fold}</i></td></tr>\n");
            }
            let cells = row.cells.iter().map(|cell| format!("<td>{}</td>", text(cell)));
            out += &format!("<tr{}>{}</tr>\n", self.range(row.span), cells.collect::<String>());
        }
        out + "</tbody>\n</table>\n"
    }

    fn html_proof(&self, node: &Node) -> String {
        let conclusion = text(&node.line.text);
        if node.is_fold {
            return format!("<i>{conclusion}</i>");
        }
        let premises: String = node.children.iter().map(|child| self.html_proof(child)).collect();
        format!(
            "<div class=\"inference\"><div class=\"premises\">{premises}</div>\
             <div class=\"conclusion\"{}>{conclusion}</div><div class=\"rule\">{}</div></div>\n",
            self.range(node.line.span),
            escape(&node.line.rule),
        )
    }

    fn html_outline(&self, root: &Node) -> String {
        let mut out = String::from("<table class=\"stepped\">\n<tbody>\n");
        root.outline(0, &mut |depth, line, rule, span| {
            out += &format!(
                "<tr{}><td class=\"rule\">{}</td><td style=\"padding-left: {}ch\">{}</td></tr>\n",
                self.range(span),
                escape(rule),
                2 * depth,
                text(line),
            );
        });
        out + "</tbody>\n</table>\n"
    }

    /// The attributes that tie an element to the source at `span`.
    fn range(&self, span: Span) -> String {
        let range = self.subject.browser_range(span);
        range.map_or_else(String::new, |(from, to)| {
            format!(" data-from=\"{from}\" data-to=\"{to}\"")
        })
    }
}

fn text(text: &Text) -> String {
    let piece = |(face, piece): &(Face, String)| match face {
        Face::Prose => escape(piece),
        Face::Code => format!("<code>{}</code>", escape(piece)),
        Face::Formula => {
            format!("<code class=\"formula\">{}</code>", Text::typeset(piece, &SIGNS, escape))
        }
    };
    text.pieces.iter().map(piece).collect()
}

fn escape(text: &str) -> String {
    let mut out = String::new();
    for letter in text.chars() {
        match letter {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '"' => out += "&quot;",
            // A browser would drop these, and the ranges after them would be off by one.
            '\r' => out += "&#13;",
            '\0' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(letter),
        }
    }
    out
}
