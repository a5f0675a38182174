//! Guessing how a name is used, from the tokens next to it.

use super::{
    is_type_name,
    outline::{Kind, Outline},
};

impl Outline {
    /// Whether the type named at `at` is the result of a function or a closure. It is if the name follows
    /// `->` or starts an expression, possibly inside `Ok`, `Result`, `Fragment` or a tuple.
    pub(super) fn is_result(&self, mut at: usize) -> bool {
        // An associated function other than `new`, such as `Post::count()`, may not return a `Post`.
        if self.word(at + 1) == ":" && self.word(at + 3) != "new" {
            return false;
        }
        while self.qualifier(at).is_some_and(|it| !it.is_empty()) {
            at -= 3;
        }
        match (self.word_before(at, 2), self.word_before(at, 1)) {
            ("-", ">") | (_, "|" | "{" | "}" | ";" | "return") => true,
            ("Ok" | "Result" | "Fragment", "(" | "<") => self.is_result(at - 2),
            (_, ",") => {
                let opening = self.opening(at);
                opening.is_some_and(|it| self.word(it) == "(" && self.is_result(it))
            }
            _ => false,
        }
    }

    /// Whether the name at `at` is bound by a pattern, or is shadowed by such a binding. The pattern may
    /// be a parameter of a function or a closure, or part of a loop, a `let` or a `match`.
    pub(super) fn is_bound(&self, at: usize) -> bool {
        let Some(function) = self.around(at).rfind(|it| it.kind == Kind::Function) else {
            return false;
        };
        let same = (function.name + 1..=at).filter(|&it| self.word(it) == self.word(at));
        // Skip a plain `let name`. It is a `Definition`, and name resolution handles it.
        let same = same.filter(|&it| self.word_before(it, 1) != "let");
        same.filter_map(|it| self.pattern_end(it)).any(|end| {
            let scope = self.around(end).next_back();
            scope.is_some_and(|scope| scope.tokens.contains(&at))
        })
    }

    /// If the name is in a pattern, the token after that pattern.
    fn pattern_end(&self, mut at: usize) -> Option<usize> {
        let mut after = at + 1;
        loop {
            let opening = match (self.word(after), self.word(after + 1)) {
                (":", ":") | ("=", "=") => return None,
                (":" | "=" | "|" | "in", _) => return Some(after),
                ("," | ")" | "]" | "}", _) => self.opening(at)?,
                _ => return None,
            };
            // Continue only if the brackets can be part of a pattern, and are not a call or a block.
            let before = self.word_before(opening, 1);
            let is_typed = is_type_name(before) && self.word_before(opening, 2) != ">";
            let is_bare = self.word(opening) != "{"
                && matches!(before, "(" | "[" | "{" | "}" | "," | "|" | "&" | "for" | "let");
            if !is_typed && !is_bare {
                return None;
            }
            after = self.tokens[opening].end + 1;
            at = opening - usize::from(is_typed);
        }
    }
}
