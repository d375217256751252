//! A view as a LaTeX document, which needs only the packages of a base installation.

use super::text::Face;
use super::{Block, Node, Table, Text, View, plain};

/// The characters of typewriter type that fit across the page.
const COLUMNS: usize = 128;
/// A proof that is wider than this, in characters, would be scaled until it can't be read.
const WIDEST_PROOF: usize = 260;
/// A word of code may be broken after this many characters.
const LONGEST_WORD: usize = 24;
/// TeX reads a line at a time into a buffer of fixed size.
const LONGEST_LINE: usize = 2000;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=2cm]{geometry}
\usepackage{array,graphicx,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\LTleft}{0pt}
\setlength{\tabcolsep}{5pt}
\newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{#1\letterwidth}}
\newlength{\letterwidth}
\AtBeginDocument{\settowidth{\letterwidth}{\texttt{m}}\raggedright}
% \infer{rule}{premises}{conclusion}
\newcommand{\infer}[3]{\begin{tabular}[b]{@{}c@{}}#2\\\hline\rule{0pt}{2.4ex}#3\end{tabular}%
  \raisebox{2ex}{\,\scriptsize\textsf{#1}}}
% \entry{width of the rules}{rule}{depth}{text}
\newcommand{\entry}[4]{{\parskip=0pt\hangindent=\dimexpr#1\letterwidth+#3em+2em\relax
  \makebox[#1\letterwidth][l]{\small\textsf{#2}}\hspace*{#3em}#4\par}}
% Starts a new page unless there is room for a few lines too.
\newcommand{\heading}[1]{\par\vskip0pt plus8\baselineskip\penalty-100\vskip0pt plus-8\baselineskip
  \vskip8\baselineskip\penalty9999\vskip-8\baselineskip\vskip0pt\subsection*{#1}}
\newsavebox{\proofbox}
\newcommand{\fitted}[1]{\sbox{\proofbox}{#1}%
  \ifdim\wd\proofbox>\linewidth\sbox{\proofbox}{\resizebox{\linewidth}{!}{\usebox{\proofbox}}}\fi
  \ifdim\ht\proofbox>.8\textheight\sbox{\proofbox}{\resizebox{!}{.8\textheight}{\usebox{\proofbox}}}\fi
  \begin{center}\usebox{\proofbox}\end{center}}
\begin{document}
";

const SIGNS: [(&str, &str); 4] =
    [("->", r"$\to$"), ("|-", r"$\vdash$"), ("-|", r"$\dashv$"), ("forall", r"$\forall$")];

impl View {
    pub fn to_latex(&self) -> String {
        let mut out = format!("{PREAMBLE}\\section*{{{}}}\n", escape_prose(&self.title));
        out += &verbatim(&self.subject.text());
        for section in self.sections() {
            out += &match &section.heading {
                Some(heading) => format!("\\heading{{{}}}\n", escape_prose(heading)),
                None => "\\bigskip\n".into(),
            };
            section.blocks.iter().for_each(|each| out += &block(each));
        }
        out + "\\end{document}\n"
    }
}

fn verbatim(text: &str) -> String {
    let line = |line: &str| {
        let code = line.trim_start();
        let indent = (line.len() - code.len()).min(COLUMNS / 2);
        format!("\\entry{{{indent}}}{{}}{{0}}{{\\texttt{{{}}}}}\n", escape_code(code))
    };
    text.lines().map(line).collect()
}

fn block(block: &Block) -> String {
    match block {
        Block::Paragraph(paragraph) => text(paragraph) + "\n\n",
        Block::Lines(lines) => verbatim(&lines.to_string()),
        Block::Table(rows) => table(rows),
        Block::Proof(root) if plain::proof_width(root) <= WIDEST_PROOF => {
            format!("\\fitted{{{}}}\n", proof(root))
        }
        Block::Proof(root) | Block::Outline(root) => outline(root),
    }
}

fn table(table: &Table) -> String {
    let columns = table.headings.len();
    let widths = table.widths(COLUMNS - 3 * columns);
    let layout: String = widths.iter().map(|width| format!("L{{{}}}", width + 1)).collect();
    let mut out = format!("\\begin{{longtable}}{{@{{}}{layout}@{{}}}}\n");
    if table.has_headings() {
        let heading = |heading| format!("\\textit{{{}}}", escape_prose(heading));
        let headings: Vec<String> = table.headings.iter().copied().map(heading).collect();
        out += &(headings.join(" & ") + " \\\\\\hline\\endhead\n");
    }
    for (index, row) in table.rows.iter().enumerate() {
        if let Some(fold) = table.fold_before(index) {
            out += &format!("\\multicolumn{{{columns}}}{{l}}{{\\textit{{{fold}}}}} \\\\\n");
        }
        out += &(row.cells.iter().map(text).collect::<Vec<_>>().join(" & ") + " \\\\\n");
    }
    out + "\\end{longtable}\n"
}

fn proof(node: &Node) -> String {
    let conclusion = text(&node.line.text);
    if node.is_fold {
        return conclusion;
    }
    let premises: Vec<String> = node.children.iter().map(proof).collect();
    let rule = escape_prose(&node.line.rule);
    format!("\\infer{{{rule}}}{{%\n{}}}{{{conclusion}}}", premises.join("\\qquad\n"))
}

fn outline(root: &Node) -> String {
    let mut rules = 0;
    root.outline(0, &mut |_, _, rule, _| rules = rules.max(rule.len()));
    let mut out = String::new();
    root.outline(0, &mut |depth, line, rule, _| {
        let (rule, line) = (escape_prose(rule), text(line));
        out += &format!("\\entry{{{}}}{{{rule}}}{{{depth}}}{{{line}}}\n", rules + 1);
    });
    out
}

/// Each piece is a group, so that no bracket in it is read as an argument of what comes before.
fn text(text: &Text) -> String {
    let piece = |(face, piece): &(Face, String)| match face {
        Face::Prose => format!("{{{}}}", escape_prose(piece)),
        Face::Code => format!("\\texttt{{{}}}", escape_code(piece)),
        Face::Formula => {
            format!("\\texttt{{{}}}", short_lines(Text::typeset(piece, &SIGNS, escape_code)))
        }
    };
    text.pieces.iter().map(piece).collect()
}

fn escape_prose(words: &str) -> String {
    let letter = |letter: char| match letter {
        _ if letter.is_ascii_alphanumeric() || " .,:;()'-+=/*?!".contains(letter) => letter.into(),
        _ => format!("\\texttt{{{}}}", escape_letter(letter)),
    };
    words.chars().map(letter).collect()
}

fn escape_code(code: &str) -> String {
    let mut out = String::new();
    let mut word_length = 0;
    for letter in code.chars() {
        word_length = if letter == ' ' { 0 } else { word_length + 1 };
        out += &escape_letter(letter);
        if word_length == LONGEST_WORD {
            out += "\\allowbreak%\n";
            word_length = 0;
        }
    }
    short_lines(out)
}

/// For typewriter type, which has every ASCII character at its own code.
fn escape_letter(letter: char) -> String {
    match letter {
        ' ' | '\t' => "\\ ".into(),
        '\'' => "{\\char13}".into(),
        '`' => "{\\char18}".into(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
            format!("{{\\char{}}}", u32::from(letter))
        }
        '→' => "$\\to$".into(),
        'λ' => "$\\lambda$".into(),
        '!'..='~' => letter.into(),
        'À'..='ÿ' if !"ÐÞðþ×÷".contains(letter) => letter.into(),
        _ => format!("{{\\scriptsize[U+{:04X}]}}", u32::from(letter)),
    }
}

/// Breaks a long line at its blanks: TeX reads a backslash before a newline as it reads `\ `.
fn short_lines(escaped: String) -> String {
    if escaped.len() > LONGEST_LINE { escaped.replace("\\ ", "\\\n") } else { escaped }
}
