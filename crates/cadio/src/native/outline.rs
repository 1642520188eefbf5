//! Finds the lists of a RON or JSON file and their items without parsing them.
//!
//! That gives each item a place for its errors, and lets items be parsed in parallel and dropped as they are used.

use std::ops::Range;

use super::Syntax;

/// The words, strings and punctuation of a text, as ranges of bytes.
pub(super) struct Tokens<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Tokens<'_> {
    fn skip_while(&mut self, test: impl Fn(u8) -> bool) {
        self.at += self.bytes[self.at..].iter().take_while(|&&byte| test(byte)).count();
    }

    fn skip_block_comment(&mut self) {
        let mut depth = 0;
        while self.at < self.bytes.len() {
            let change = [b"*/", b"/*"].iter().position(|mark| self.bytes[self.at..].starts_with(*mark));
            depth += change.map_or(0, |opens| 2 * opens as isize - 1);
            self.at += 1 + usize::from(change.is_some());
            if depth == 0 {
                return;
            }
        }
    }

    fn skip_string(&mut self) {
        self.at += 1;
        while let Some(&byte) = self.bytes.get(self.at) {
            self.at = (self.at + 1 + usize::from(byte == b'\\')).min(self.bytes.len());
            if byte == b'"' {
                return;
            }
        }
    }
}

impl Iterator for Tokens<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        let is_word = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-' | 0x80..);
        loop {
            let start = self.at;
            match self.bytes[start..] {
                [] => return None,
                [b' ' | b'\t' | b'\n', ..] => self.at += 1,
                [b'/', b'/', ..] => self.skip_while(|byte| byte != b'\n'),
                [b'/', b'*', ..] => self.skip_block_comment(),
                [first, ..] => {
                    match first {
                        b'"' => self.skip_string(),
                        _ if is_word(first) => self.skip_while(is_word),
                        _ => self.at += 1,
                    }
                    return Some(start..self.at);
                }
            }
        }
    }
}

pub(super) fn tokens(text: &str) -> Tokens<'_> {
    Tokens { bytes: text.as_bytes(), at: 0 }
}

/// Each token with the number of brackets that are open before it.
fn with_depth(text: &str) -> impl Iterator<Item = (Range<usize>, u8, isize)> {
    tokens(text).scan(0, |depth, token| {
        let (first, before) = (text.as_bytes()[token.start], *depth);
        *depth += isize::from(matches!(first, b'(' | b'[' | b'{')) - isize::from(matches!(first, b')' | b']' | b'}'));
        Some((token, first, before))
    })
}

/// Whether a bracket is still open at the end.
pub(super) fn is_unclosed(text: &str) -> bool {
    with_depth(text).last().is_some_and(|(_, last, depth)| depth > isize::from(matches!(last, b')' | b']' | b'}')))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Assembly,
    System,
    Onshape,
}

/// The syntax of a RON or JSON file, and what it is about.
pub(crate) fn opening(text: &str) -> Option<(Syntax, Subject)> {
    let mut words = tokens(text).map(|token| &text[token]);
    let mut first = words.next()?;
    while first == "#" && words.next()? == "!" {
        first = words.by_ref().skip_while(|word| *word != "]").nth(1)?;
    }
    let syntax = match first {
        "{" => Syntax::Json,
        "(" => Syntax::Ron,
        _ if first.starts_with(char::is_alphabetic)
            && words.next()? == "("
            && matches!(words.nth(1), None | Some(":")) =>
        {
            Syntax::Ron
        }
        _ => return None,
    };
    let mut keys = with_depth(text).filter(|(.., depth)| *depth <= 1);
    let subject = keys.find_map(|(token, ..)| match text[token].trim_matches('"') {
        "Assembly" | "bodies" => Some(Subject::Assembly),
        "System" | "objects" => Some(Subject::System),
        "rootAssembly" if syntax == Syntax::Json => Some(Subject::Onshape),
        _ => None,
    });
    Some((syntax, subject.unwrap_or(Subject::Assembly)))
}

/// A file taken apart: the items of two of its lists, and the rest of it with those lists emptied.
#[derive(Debug, Default)]
pub(super) struct Outline {
    pub rest: String,
    pub lists: [Vec<Range<usize>>; 2],
}

impl Outline {
    pub fn new(text: &str, keys: [&str; 2], syntax: Syntax) -> Self {
        let mut outline = Self::default();
        let (mut key, mut open, mut copied) = (None, None::<(usize, usize, bool)>, 0);
        for (token, first, depth) in with_depth(text) {
            match (depth, first, &mut open) {
                (1, b'[', None) if key.is_some() => {
                    outline.rest.push_str(&text[copied..token.end]);
                    open = key.map(|list| (list, token.end, false));
                }
                (1, b':', None) => {}
                (1, _, None) => key = keys.iter().position(|name| *name == text[token.clone()].trim_matches('"')),
                (2, b',' | b']', Some((list, start, filled))) => {
                    // Only RON allows a comma after the last item. Any other empty item is kept, and fails to parse.
                    let may_be_empty = first == b']' && (syntax == Syntax::Ron || outline.lists[*list].is_empty());
                    outline.lists[*list].extend((*filled || !may_be_empty).then_some(*start..token.start));
                    open = (first == b',').then_some((*list, token.end, false));
                    (key, copied) = (None, token.start);
                }
                (_, _, Some((_, start, filled @ false))) => (*start, *filled) = (token.start, true),
                _ => {}
            }
        }
        outline.rest.push_str(if open.is_some() { "" } else { &text[copied..] });
        outline
    }
}

/// Where the value of a field starts in an item; with `string`, where that string first stands in it.
pub(super) fn find(item: &str, field: &str, string: Option<&str>) -> usize {
    let mut rest =
        with_depth(item).skip_while(|(token, _, depth)| *depth != 1 || item[token.clone()].trim_matches('"') != field);
    let wanted = |token: &Range<usize>| string.is_none_or(|string| item[token.clone()].trim_matches('"') == string);
    rest.by_ref().skip(2).map(|(token, ..)| token).find(wanted).map_or(0, |token| token.start)
}
