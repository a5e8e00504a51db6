//! Finds MiniJinja's parts of a text, and the tokens in them. Its own lexer is not public.
//!
//! Text that is not well formed only ends the scan, since MiniJinja then says what is wrong.

use logos::Logos;

use crate::template::lexer::Span;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    /// `{{ … }}`
    Value,
    /// `{% … %}`
    Statement,
    Comment,
    /// What is between `{% raw %}` and `{% endraw %}`.
    Raw,
}

pub struct Region {
    pub sort: Sort,
    pub span: Span,
    /// Without the marks that open and close it.
    pub tokens: Vec<Span>,
}

#[derive(Logos, PartialEq)]
#[logos(skip r"[ \t\r\n\f]+")]
enum Token {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    #[regex(r"[0-9][0-9_]*(\.[0-9][0-9_]*)?")]
    #[regex(r#""([^"\\]|\\[\s\S])*""#)]
    #[regex(r"'([^'\\]|\\[\s\S])*'")]
    #[regex(r"[<>=!]=|[-+*/%<>=~|.,:]")]
    Plain,
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
}

pub fn regions(text: &str) -> Vec<Region> {
    let (mut regions, mut from) = (Vec::new(), 0);
    while let Some(start) = text[from..].find('{').map(|at| from + at) {
        let found = match text.as_bytes().get(start + 1) {
            Some(b'{') => code(text, start, Sort::Value, "}}"),
            Some(b'%') => code(text, start, Sort::Statement, "%}"),
            Some(b'#') => {
                text[start + 2..].find("#}").map(|at| plain(Sort::Comment, start..start + at + 4))
            }
            _ => {
                from = start + 1;
                continue;
            }
        };
        let Some(region) = found else { break };
        from = region.span.end;
        let is_raw = region.sort == Sort::Statement
            && matches!(&region.tokens[..], [word] if &text[word.clone()] == "raw");
        regions.push(region);
        if is_raw {
            let is_end = |at: &usize| {
                text[at + 2..].trim_start_matches(['-', '+']).trim_start().starts_with("endraw")
            };
            let Some(end) = text[from..].match_indices("{%").map(|it| from + it.0).find(is_end)
            else {
                break;
            };
            regions.push(plain(Sort::Raw, from..end));
            from = end;
        }
    }
    regions
}

fn plain(sort: Sort, span: Span) -> Region {
    Region { sort, span, tokens: Vec::new() }
}

fn code(text: &str, start: usize, sort: Sort, end: &str) -> Option<Region> {
    let (mut lexer, mut tokens, mut depth) = (Token::lexer(text), Vec::new(), 0_usize);
    lexer.bump(start + 2 + usize::from(text[start + 2..].starts_with(['-', '+'])));
    loop {
        let (token, span) = (lexer.next()?.ok()?, lexer.span());
        let close = span.start + usize::from(matches!(lexer.slice(), "-" | "+"));
        if depth == 0 && text[close..].starts_with(end) {
            return Some(Region { sort, span: start..close + 2, tokens });
        }
        depth = (depth + usize::from(token == Token::Open))
            .checked_sub(usize::from(token == Token::Close))?;
        tokens.push(span);
    }
}

/// What is between a token's quotes, if it is a string.
pub fn string(token: &str) -> Option<&str> {
    token.starts_with(['"', '\'']).then(|| &token[1..token.len() - 1])
}

pub fn is_word(token: &str) -> bool {
    token.starts_with(|letter: char| letter.is_ascii_alphabetic() || letter == '_')
}
