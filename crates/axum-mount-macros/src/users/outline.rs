//! The outline of one Rust file: its tokens, and the items and calls that contain them.
//!
//! It is built with a lexer, because parsing the file with `syn` in a derive gives no line numbers.

use std::ops::Range;

use rustc_lexer::TokenKind::{self, *};

pub(super) struct Outline {
    text: String,
    pub(super) tokens: Vec<Token>,
    /// Sorted by start, so an outer region comes before the regions inside it.
    pub(super) regions: Vec<Region>,
}

pub(super) struct Token {
    pub(super) kind: TokenKind,
    bytes: Range<usize>,
    /// The line and the column, each from 1.
    pub(super) position: (usize, usize),
    /// For an opening bracket, the index of the closing bracket. For any other token, the token's own
    /// index.
    pub(super) end: usize,
}

pub(super) struct Region {
    pub(super) kind: Kind,
    pub(super) tokens: Range<usize>,
    /// The index of the token that names it.
    pub(super) name: usize,
    /// The index of the region around it.
    parent: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Module,
    Function,
    Type,
    /// An `impl` block. The region's name is the implementing type.
    Impl,
    Variable,
    Use,
    /// The arguments of a call. The region's name is the called function.
    Call,
    Braces,
}

impl Outline {
    pub(super) fn new(text: String) -> Self {
        let mut outline = Self { tokens: tokens(&text), text, regions: Vec::new() };
        let mut open = Vec::<usize>::new();
        for at in 0..outline.tokens.len() {
            let Some(region) = outline.region_at(at) else { continue };
            while open.pop_if(|outer| outline.regions[*outer].tokens.end <= at).is_some() {}
            let parent = open.last().copied();
            open.push(outline.regions.len());
            outline.regions.push(Region { parent, ..region });
        }
        outline
    }

    /// A token's text, or `""` if there is no such token.
    pub(super) fn word(&self, at: usize) -> &str {
        self.tokens.get(at).map_or("", |token| &self.text[token.bytes.clone()])
    }

    pub(super) fn word_before(&self, at: usize, distance: usize) -> &str {
        at.checked_sub(distance).map_or("", |at| self.word(at))
    }

    /// The `a` before the `b` of `a::b`.
    pub(super) fn qualifier(&self, at: usize) -> Option<&str> {
        let follows_colons = self.word_before(at, 1) == ":" && self.word_before(at, 2) == ":";
        follows_colons.then(|| self.word_before(at, 3))
    }

    /// The `a::b` before the `c` of `a::b::c`, or of `use a::{b::{c}}`.
    pub(super) fn path_before(&self, mut at: usize) -> Vec<&str> {
        let mut path = Vec::new();
        loop {
            if let Some(qualifier) = self.qualifier(at).filter(|it| !it.is_empty()) {
                path.insert(0, qualifier);
                at -= 3;
                continue;
            }
            let group = self.around(at).rfind(|it| it.kind == Kind::Braces && it.name < at);
            match group.filter(|group| self.qualifier(group.name).is_some()) {
                Some(group) => at = group.name,
                None => return path,
            }
        }
    }

    /// A token's line and column as `std::panic::Location` reports them. A tab counts as four columns.
    pub(super) fn location(&self, at: usize) -> (usize, usize) {
        let Token { bytes, position: (line, column), .. } = &self.tokens[at];
        let before = self.text[..bytes.start].rsplit('\n').next().unwrap_or_default();
        (*line, column + 3 * before.matches('\t').count())
    }

    pub(super) fn says(&self, region: &Region, word: &str) -> bool {
        region.tokens.clone().any(|at| self.word(at) == word)
    }

    /// The regions that hold a token, outermost first.
    pub(super) fn around(&self, at: usize) -> impl DoubleEndedIterator<Item = &Region> {
        let last = self.regions.partition_point(|region| region.tokens.start <= at).checked_sub(1);
        let outwards = std::iter::successors(last, |&region| self.regions[region].parent);
        let holding = outwards.map(|region| &self.regions[region]).filter(|it| at < it.tokens.end);
        Vec::from_iter(holding).into_iter().rev()
    }

    /// The opening bracket of the innermost pair around a token.
    pub(super) fn opening(&self, at: usize) -> Option<usize> {
        (0..at).rfind(|&it| self.tokens[it].end > at)
    }

    /// The names of the regions of these kinds that hold a token, outermost first.
    pub(super) fn path(&self, at: usize, kinds: &[Kind]) -> impl Iterator<Item = &str> {
        self.around(at).filter(|it| kinds.contains(&it.kind)).map(|it| self.word(it.name))
    }

    /// Whether the item that starts at `keyword` has a `pub` of any kind.
    pub(super) fn is_public(&self, keyword: usize) -> bool {
        let before = (0..keyword).rev().map(|at| self.word(at));
        before.take_while(|word| !matches!(*word, ";" | "{" | "}" | "]")).any(|word| word == "pub")
    }

    /// Whether `name` occurs in the attributes of the item that starts at `keyword`.
    pub(super) fn derives(&self, keyword: usize, name: &str) -> bool {
        let before = (0..keyword).rev().map(|at| self.word(at));
        before.take_while(|word| !matches!(*word, ";" | "{" | "}")).any(|word| word == name)
    }

    fn region_at(&self, at: usize) -> Option<Region> {
        let item = |kind, name, ends: &[TokenKind]| {
            let last = self.level_from(at).find(|&at| ends.contains(&self.tokens[at].kind))?;
            Some(Region { kind, tokens: at..self.tokens[last].end + 1, name, parent: None })
        };
        let named = |kind, name: usize, ends| {
            item(kind, name, ends).filter(|_| self.tokens.get(name).is_some_and(Token::is_name))
        };
        let bracketed = |kind, name| {
            Some(Region { kind, tokens: at..self.tokens[at].end + 1, name, parent: None })
        };
        const BODY: &[TokenKind] = &[OpenBrace, Semi];
        match self.word(at) {
            "{" => bracketed(Kind::Braces, at),
            "(" if self.tokens[at.checked_sub(1)?].is_name() && self.word_before(at, 2) != "fn" => {
                bracketed(Kind::Call, at - 1)
            }
            "mod" => named(Kind::Module, at + 1, BODY),
            "fn" => named(Kind::Function, at + 1, BODY),
            "struct" | "enum" | "type" => named(Kind::Type, at + 1, BODY),
            "use" => named(Kind::Use, at + 1, &[Semi]),
            "let" if matches!(self.word(at + 2), "=" | ":") => {
                named(Kind::Variable, at + 1, &[Semi])
            }
            "impl" if matches!(self.word_before(at, 1), "" | ";" | "{" | "}" | "]") => {
                item(Kind::Impl, self.implemented_type(at)?, BODY)
            }
            _ => None,
        }
    }

    /// The tokens from `start` to the end of the enclosing brackets, without the tokens in inner
    /// brackets.
    fn level_from(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), |&at| Some(self.tokens.get(at)?.end + 1))
            .take_while(|&at| !matches!(self.word(at), "" | ")" | "]" | "}"))
    }

    /// The last name in an `impl`'s header that is outside angle brackets.
    fn implemented_type(&self, keyword: usize) -> Option<usize> {
        let mut depth = 0;
        let header =
            self.level_from(keyword).take_while(|&at| !matches!(self.word(at), "{" | "where"));
        let outside = header.filter(|&at| {
            depth += i32::from(self.word(at) == "<");
            depth -= i32::from(self.word(at) == ">" && self.word_before(at, 1) != "-");
            depth == 0 && self.tokens[at].is_name()
        });
        outside.last()
    }
}

impl Token {
    pub(super) fn is_name(&self) -> bool {
        self.kind == Ident
    }
}

fn tokens(text: &str) -> Vec<Token> {
    let (mut tokens, mut open) = (Vec::<Token>::new(), Vec::new());
    let (mut start, mut position) = (0, (1, 1));
    for rustc_lexer::Token { kind, len } in rustc_lexer::tokenize(text) {
        let (bytes, end) = (start..start + len, tokens.len());
        match kind {
            OpenBrace | OpenBracket | OpenParen => open.push(end),
            CloseBrace | CloseBracket | CloseParen => {
                open.pop().into_iter().for_each(|opening| tokens[opening].end = end);
            }
            _ => {}
        }
        match kind {
            Whitespace | LineComment | BlockComment { .. } => {}
            RawIdent => {
                tokens.push(Token { kind: Ident, bytes: start + 2..bytes.end, position, end })
            }
            _ => tokens.push(Token { kind, bytes: bytes.clone(), position, end }),
        }
        for character in text[bytes].chars() {
            position =
                if character == '\n' { (position.0 + 1, 1) } else { (position.0, position.1 + 1) };
        }
        start += len;
    }
    tokens
}
