//! Random runs of phrases over weak variables, in which every phrase that a story cites must really
//! have done what the story says. `RUNS=1000` makes more.
//!
//! The witness is the checker alone: after each phrase, the run prints the types of all the cells.

use fastrand::Rng;

use crate::run::{Folder, QUIET};

const CELLS: usize = 4;
const PHRASES: usize = 14;

/// `$A` and `$B` are cells, and `$V` is a value.
const TEMPLATES: [&str; 11] = [
    "$A := [$V]",
    "$A := [[$V]]",
    "$A := [[]]",
    "$A := [None]",
    "$A := !$B",
    "$A := !$B",
    "$A := [!$B]",
    "List.length !$A",
    "$A := [$V]; 1 + ()",
    "$A := [$V]; raise Exit",
    "$A := [Some $V]",
];

/// A phrase, its answer, and the type of each cell afterwards, with `'a`, `'b`… for the variables.
struct Step {
    phrase: String,
    answer: String,
    types: Vec<String>,
}

#[test]
fn each_phrase_that_a_story_cites_did_what_it_says() {
    let runs = std::env::var("RUNS").map_or(20, |count| count.parse().unwrap());
    let mut checked = [0; 4];
    for seed in 0..runs {
        let (steps, list) = run(&mut Rng::with_seed(seed));
        let context = steps.iter().map(|it| format!("{};;\n", it.phrase)).collect::<String>();
        let around = |cited: &str| {
            let at = steps.iter().position(|step| step.phrase == cited);
            let at = at.unwrap_or_else(|| panic!("nobody typed {cited}\n{context}"));
            (&steps[at - 1].types, &steps[at].types)
        };
        for entry in list.split("\n'").filter(|it| !it.is_empty()) {
            let field = |label: &'static str| {
                entry.lines().filter_map(move |line| line.trim().strip_prefix(label).map(str::trim))
            };
            let cells: Vec<usize> =
                field("shared by").flat_map(|it| it.split(", ")).map(cell_number).collect();
            for link in field("linked by") {
                let (before, after) = around(link);
                assert!(
                    variables(after) < variables(before),
                    "{link} linked nothing\n{context}{list}"
                );
                checked[0] += 1;
            }
            for fixing in field("fixed by") {
                let (phrase, part) = fixing.split_once(", in part: to ").unwrap_or((fixing, ""));
                let (before, after) = around(phrase);
                assert!(
                    cells.iter().all(|&cell| before[cell].len() < after[cell].len()),
                    "{phrase} did not fix\n{entry}\n{context}"
                );
                assert!(
                    part.is_empty() || cells.iter().all(|&cell| after[cell].contains('\'')),
                    "{entry}\n{context}"
                );
                checked[1] += 1;
            }
            let is_open = entry.lines().next().expect("an answer").ends_with("is not fixed yet");
            let last = &steps[steps.len() - 1].types;
            assert!(
                !is_open || cells.iter().all(|&cell| last[cell].contains('\'')),
                "{entry}\n{context}"
            );
        }
        for step in &steps {
            let Some((start, rest)) = step.answer.split_once("\" came in at \"") else { continue };
            let cell = cell_number(
                start
                    .rsplit("\" is not polymorphic")
                    .nth(1)
                    .unwrap()
                    .rsplit('"')
                    .next()
                    .expect("an answer"),
            );
            let head = start.rsplit(['"', ' ']).next().expect("an answer");
            let mut cited = rest.split('"').step_by(2).filter(|it| it.contains(":="));
            let (before, after) = around(cited.next().expect("an answer"));
            let count = |ty: &str| ty.matches(head).count();
            assert!(count(&before[cell]) < count(&after[cell]), "{}\n{context}", step.answer);
            checked[2] += 1;
            for (before, after) in cited.map(around) {
                assert!(variables(after) < variables(before), "{}\n{context}", step.answer);
                checked[3] += 1;
            }
        }
    }
    assert!(checked.iter().all(|&count| count > 0), "{checked:?}");
}

/// The steps of a random run, and then the answer to `#weak`.
fn run(random: &mut Rng) -> (Vec<Step>, String) {
    let cells: Vec<String> = (0..CELLS).map(|number| format!("c{number}")).collect();
    let mut phrases = vec![format!("let {} = ref []", cells.join(" = ref [] and "))];
    for number in 0..PHRASES {
        let value = random.choice(["1", "true", "'c'"]).expect("a choice");
        let phrase = random.choice(TEMPLATES).expect("a choice").replace("$V", value);
        let phrase = phrase
            .replace("$A", random.choice(&cells).expect("a choice"))
            .replace("$B", random.choice(&cells).expect("a choice"));
        // The number tells equal phrases apart.
        phrases.push(format!("ignore {number}; {phrase}"));
    }
    let witness = format!("#next;;\n({});;\n#next;;\n", cells.join(", "));
    let input: String = phrases.iter().map(|phrase| format!("{phrase};;\n{witness}")).collect();
    let flags = [&QUIET[..], &["-explain-errors", "-w", "-a"]].concat();
    let output = Folder::with(&[]).run(&flags, input + "#weak;;\n").output;
    let mut answers = output.split("Unknown directive \"next\".\n");
    let mut line =
        || answers.next().expect("an answer").split_whitespace().collect::<Vec<_>>().join(" ");
    let steps = phrases
        .into_iter()
        .map(|phrase| Step { phrase, answer: line(), types: types(&line()) })
        .collect();
    (steps, answers.next().expect("an answer").to_owned())
}

/// The parts of the type in `- : t * u = …`, with each weak variable renamed to one letter.
fn types(answer: &str) -> Vec<String> {
    let (mut names, ty) =
        (Vec::new(), answer.trim_start_matches("- : ").split(" =").next().expect("an answer"));
    let rename = |word: &str| {
        if !word.starts_with("'_") {
            return word.to_owned();
        }
        names.extend((!names.contains(&word.to_owned())).then(|| word.to_owned()));
        format!(
            "'{}",
            char::from(b'a' + names.iter().position(|it| it == word).expect("a name") as u8)
        )
    };
    ty.split(' ').map(rename).collect::<Vec<_>>().join(" ").split(" * ").map(String::from).collect()
}

/// The number of distinct variables.
fn variables(types: &[String]) -> usize {
    ('a'..='z').filter(|letter| types.iter().any(|ty| ty.contains(&format!("'{letter}")))).count()
}

fn cell_number(name: &str) -> usize {
    name.strip_prefix('c')
        .and_then(|number| number.parse().ok())
        .unwrap_or_else(|| panic!("{name} is no cell"))
}
