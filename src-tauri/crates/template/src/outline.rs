//! What a template refers to, for a linter. Names that only a render would know are left out.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    pub partials: Vec<Mention>,
    /// What `require` and `asset_url` name.
    pub assets: Vec<Mention>,
    pub sections: Vec<Mention>,
    pub redirects: Vec<Mention>,
    /// The JSON object in its `schema` tag.
    pub schema: Option<String>,
    pub actions: Vec<ActionUse>,
    pub queries: Vec<QueryUse>,
    /// The first attribute read from a variable, in outputs and assignments.
    pub attributes: Vec<AttributeUse>,
    pub unknown_filters: Vec<Mention>,
    /// The keys given to the `t` filter.
    pub translations: Vec<Mention>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    pub name: String,
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ActionUse {
    pub name: String,
    pub params: Vec<String>,
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QueryUse {
    pub object: String,
    /// The fields in its conditions and its order, without the names given to distances.
    pub fields: Vec<String>,
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AttributeUse {
    pub variable: String,
    pub name: String,
    pub line: usize,
}
