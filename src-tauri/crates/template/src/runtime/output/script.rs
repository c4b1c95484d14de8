//! Follows JavaScript far enough to tell code from strings, comments and regular expressions.
//!
//! Only a full parser can always tell `/` as division from `/` as a pattern. A wrong guess lasts to
//! the end of the line, and escaped text holds no bracket or operator with which to call anything.

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Script {
    state: State,
    /// The last byte was a backslash.
    escaping: bool,
    /// A stack of open braces, innermost in the lowest bit: 1 for a template's `${`.
    braces: u32,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    /// Code where a value can start, so that `/` opens a pattern.
    #[default]
    BeforeValue,
    AfterValue,
    Slash {
        opens_pattern: bool,
    },
    Quoted(u8),
    /// After `$` in a template string.
    Dollar,
    Pattern,
    PatternClass,
    LineComment,
    BlockComment {
        after_star: bool,
    },
}

impl Script {
    pub fn is_code(self) -> bool {
        matches!(
            self.state,
            State::BeforeValue
                | State::AfterValue
                | State::Slash {
                    opens_pattern: false
                }
        )
    }

    pub fn after(mut self, byte: u8) -> Self {
        if std::mem::take(&mut self.escaping) {
            return self;
        }
        self.state = match (self.state, byte) {
            (State::BeforeValue | State::AfterValue, _) => self.in_code(byte),
            (State::Slash { .. }, b'/') => State::LineComment,
            (State::Slash { .. }, b'*') => State::BlockComment { after_star: false },
            (
                State::Slash {
                    opens_pattern: true,
                },
                _,
            ) => return self.entering(State::Pattern).after(byte),
            (State::Slash { .. }, _) => return self.entering(State::BeforeValue).after(byte),
            (State::Dollar, b'{') => {
                self.braces = self.braces << 1 | 1;
                State::BeforeValue
            }
            (State::Dollar, _) => return self.entering(State::Quoted(b'`')).after(byte),
            (State::Quoted(_) | State::Pattern | State::PatternClass, b'\\') => {
                self.escaping = true;
                self.state
            }
            (State::Quoted(b'`'), b'$') => State::Dollar,
            (State::Quoted(quote), _) if byte == quote => State::AfterValue,
            (State::Pattern, b'/') => State::AfterValue,
            (State::Pattern, b'[') => State::PatternClass,
            (State::PatternClass, b']') => State::Pattern,
            (State::BlockComment { after_star: true }, b'/') => State::BeforeValue,
            (State::BlockComment { .. }, _) => State::BlockComment {
                after_star: byte == b'*',
            },
            // Nothing else spans lines, so a wrong guess lasts for one line at most.
            (state, b'\n') if state != State::Quoted(b'`') => State::BeforeValue,
            (state, _) => state,
        };
        self
    }

    fn entering(self, state: State) -> Self {
        Self { state, ..self }
    }

    fn in_code(&mut self, byte: u8) -> State {
        match byte {
            b'\'' | b'"' | b'`' => State::Quoted(byte),
            b'/' => State::Slash {
                opens_pattern: self.state == State::BeforeValue,
            },
            b'{' => {
                self.braces <<= 1;
                State::BeforeValue
            }
            b'}' => {
                let resumes_template = self.braces & 1 == 1;
                self.braces >>= 1;
                if resumes_template {
                    State::Quoted(b'`')
                } else {
                    State::BeforeValue
                }
            }
            b')' | b']' | b'_' | b'$' | 0x80.. => State::AfterValue,
            _ if byte.is_ascii_alphanumeric() => State::AfterValue,
            _ if byte.is_ascii_whitespace() => self.state,
            _ => State::BeforeValue,
        }
    }
}
