//! A formula's text as numbers, names and signs.

use super::error::{FormulaError, Place};
use super::node::{Function, Variable};
use crate::exact::{Rational, decimal};

/// The highest number of an `x` or a `t`.
pub(crate) const MAX_VARIABLES: usize = 128;

const FUNCTIONS: [(&str, Function); 9] = [
    ("exp", Function::Exp),
    ("log", Function::Log),
    ("ln", Function::Log),
    ("sqrt", Function::Sqrt),
    ("sin", Function::Sin),
    ("cos", Function::Cos),
    ("tanh", Function::Tanh),
    ("sigmoid", Function::Sigmoid),
    ("softplus", Function::Softplus),
];

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Token {
    Number(Rational),
    Pi,
    Variable(Variable),
    Function(Function),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Open,
    Close,
    End,
}

/// The last token is [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(Token, Place)>, FormulaError> {
    let characters: Vec<char> = text.chars().map(as_typed).collect();
    let (mut tokens, mut start) = (Vec::new(), 0);
    while start < characters.len() {
        let rest = &characters[start..];
        if rest[0].is_whitespace() {
            start += 1;
            continue;
        }
        let (length, token) = first_token(rest);
        let place = Place { start, end: start + length };
        tokens.push((token.map_err(|cause| FormulaError::new(text, place, cause))?, place));
        start = place.end;
    }
    tokens.push((Token::End, Place { start, end: start + 1 }));
    Ok(tokens)
}

/// Turns a typographic sign, as pasted from a paper, into its ASCII equal.
fn as_typed(character: char) -> char {
    match character {
        '\u{2212}' | '\u{2013}' => '-',
        '\u{d7}' | '\u{b7}' | '\u{22c5}' | '\u{2217}' => '*',
        '\u{f7}' => '/',
        _ => character,
    }
}

/// The length of the first token, and the token or what is wrong with it.
fn first_token(rest: &[char]) -> (usize, Result<Token, String>) {
    let run = |from: usize, belongs: fn(&char) -> bool| {
        from + rest[from..].iter().take_while(|c| belongs(c)).count()
    };
    let word = |length: usize| rest[..length].iter().collect::<String>();
    let sign = match rest {
        ['*', '*', ..] => return (2, Ok(Token::Caret)),
        ['+', ..] => Token::Plus,
        ['-', ..] => Token::Minus,
        ['*', ..] => Token::Times,
        ['/', ..] => Token::Over,
        ['^', ..] => Token::Caret,
        ['(', ..] => Token::Open,
        [')', ..] => Token::Close,
        ['0'..='9' | '.', ..] => {
            let digits = run(0, |c| c.is_ascii_digit() || *c == '.');
            let length = match rest[digits..] {
                ['e' | 'E', '0'..='9', ..] | ['e' | 'E', '+' | '-', '0'..='9', ..] => {
                    run(digits + 2, char::is_ascii_digit)
                }
                _ => digits,
            };
            return (length, decimal::parse(&word(length)).map(Token::Number).map_err(bad_number));
        }
        [letter, ..] if letter.is_alphabetic() => {
            let length = run(0, |c| c.is_alphabetic() || c.is_ascii_digit() || *c == '_');
            let word = word(length);
            return (length, named(&word).ok_or_else(|| unknown_name(&word)));
        }
        _ => return (1, Err(unknown_sign(rest[0]))),
    };
    (1, Ok(sign))
}

/// The advice of `decimal::parse` is written for flags. It mentions `1/3` and negative numbers, but in
/// a formula `/` and `-` are operators.
fn bad_number(cause: String) -> String {
    if cause.starts_with("expected") {
        "expected a number such as 18, 0.25 or 1e-4".into()
    } else {
        cause
    }
}

fn named(word: &str) -> Option<Token> {
    if let Some((_, function)) = FUNCTIONS.iter().find(|(name, _)| *name == word) {
        return Some(Token::Function(*function));
    }
    let index = |digits: &str| match digits {
        "" => Some(0),
        _ if digits.starts_with('0') => None,
        _ => digits.parse::<usize>().ok().filter(|n| *n <= MAX_VARIABLES).map(|n| n - 1),
    };
    Some(Token::Variable(match word {
        "pi" | "\u{3c0}" => return Some(Token::Pi),
        "y" => Variable::Target,
        _ if word.starts_with('x') => Variable::Feature(index(&word[1..])?),
        _ => Variable::Parameter(index(word.strip_prefix('t')?)?),
    }))
}

fn unknown_name(word: &str) -> String {
    let plain = word.to_lowercase().replace('_', "").replace("theta", "t").replace('\u{3b8}', "t");
    let numbered =
        plain.strip_prefix(['x', 't']).is_some_and(|n| n.bytes().all(|b| b.is_ascii_digit()));
    let near = FUNCTIONS
        .iter()
        .find(|(name, _)| name.len() > 3 && strsim::osa_distance(name, &plain) == 1);
    let advice = match plain.as_str() {
        _ if named(&plain).is_some() => format!("write {plain}"),
        _ if numbered => format!("the numbers run from {0}1 to {0}{MAX_VARIABLES}", &plain[..1]),
        "e" => "write exp(z) for e^z".to_owned(),
        "pow" => "write a^b for a power".to_owned(),
        "tan" => "write sin(z)/cos(z)".to_owned(),
        "abs" | "max" | "min" | "relu" | "sign" | "floor" => {
            "a formula must be smooth, as softplus(z) and sqrt(z^2 + 0.01) are".to_owned()
        }
        _ => match near {
            Some((name, _)) => format!("did you mean {name}?"),
            None => {
                let functions = FUNCTIONS.map(|(name, _)| name).join(", ");
                format!("the names are x1, x2, ..., y, t1, t2, ..., pi, {functions}")
            }
        },
    };
    format!("unknown name `{word}`: {advice}")
}

fn unknown_sign(sign: char) -> String {
    let advice = match sign {
        '[' | ']' | '{' | '}' => ": only round brackets group, and variables are x1, x2, ...",
        ',' => ": a function takes one argument, and decimals take a point",
        '\u{b2}' | '\u{b3}' => ": write a power with ^",
        '=' => ": give the right-hand side alone",
        _ => "",
    };
    format!("unexpected character {sign:?}{advice}")
}
