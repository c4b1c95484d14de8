//! How a field is declared.

use std::marker::PhantomData;
use std::ops::Deref;

use super::FieldType;

/// In a list of objects, all of them.
pub const EVERY_OBJECT: &str = "*";

#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    /// As records hold it.
    pub name: &'static str,
    pub kind: FieldType,
    pub objects: &'static [&'static str],
    /// The object that a reference points at, where that is always the same one.
    pub target: Option<&'static str>,
    /// Whether StoreConnect documents it. Templates meet any other only on a record that holds it.
    pub is_listed: bool,
}

/// A field that holds one [`Kind`](super::Kind) of value. It passes for its name.
///
/// ```
/// use tillwright_store::{Record, fields::Order, object};
/// let order = Record::new(object::ORDER, "1").having(Order::STATUS, "Draft");
/// assert_eq!(order.get(Order::STATUS), Some("Draft"));
/// ```
///
/// A value of another kind does not compile:
///
/// ```compile_fail,E0277
/// use tillwright_store::{Record, fields::Order, object};
/// let order = Record::new(object::ORDER, "1").having(Order::TOTAL_AMOUNT, "Draft");
/// ```
pub struct Field<K>(pub(crate) Declaration, pub(super) PhantomData<K>);

impl<K> Field<K> {
    pub const fn name(&self) -> &'static str {
        self.0.name
    }
}

impl<K> Deref for Field<K> {
    type Target = str;

    fn deref(&self) -> &str {
        self.name()
    }
}

/// Declares records' fields, each as `CONSTANT: Kind(TARGET) = "name" unlisted in [OBJECTS],`.
/// The target, `unlisted` and a list of objects other than the record's own may be left out.
/// After them, `+ Kind "name" "name",` declares those that only queries need to know.
macro_rules! records {
    ($($record:ident in $objects:tt {$(
        $(#[$doc:meta])*
        $field:ident: $kind:ident $(($target:expr))? = $name:literal $($mark:ident)* $([$($own:expr),*])?,
    )* $(+ $other_kind:ident $($other:literal)*,)*})*) => {
        $(
            pub struct $record;

            impl $record {$(
                $(#[$doc])*
                pub const $field: &'static super::Field<super::$kind> = &super::Field(
                    super::Declaration {
                        name: $name,
                        kind: <super::$kind as super::Kind>::TYPE,
                        objects: [$(&[$($own),*] as &[&str],)? &$objects][0],
                        target: [$(Some($target),)? None][0],
                        is_listed: records!(@is_listed $($mark)*),
                    },
                    std::marker::PhantomData,
                );
            )*}
        )*

        pub(super) const DECLARED: &[super::Declaration] = &[$(
            $($record::$field.0,)*
            $($(super::Declaration {
                name: $other,
                kind: <super::$other_kind as super::Kind>::TYPE,
                objects: &$objects,
                target: None,
                is_listed: true,
            },)*)*
        )*];
    };
    (@is_listed unlisted $(in)?) => { false };
    (@is_listed $(in)?) => { true };
}
pub(super) use records;
