//! An enum and the table that describes it, written as one list.

/// Each line `Variant => row` declares a variant, puts it in `ALL`, and gives its `row()`.
///
/// A table of one column gives that column's type: `pub enum Size: usize { … }`. One of several names
/// them, and each row is then a struct: `pub enum Size: SizeRow(name: &'static str, bytes: usize) { … }`.
macro_rules! table {
    (
        $(#[$about:meta])*
        pub enum $name:ident: $row:ident($($(#[$column_about:meta])* $column:ident: $ty:ty),+ $(,)?) {
            $($(#[$each:meta])* $variant:ident => $values:expr,)*
        }
    ) => {
        struct $row {
            $($(#[$column_about])* $column: $ty,)+
        }

        impl $row {
            fn new(($($column),+): ($($ty),+)) -> Self {
                Self { $($column),+ }
            }
        }

        table! { $(#[$about])* pub enum $name: $row { $($(#[$each])* $variant => $row::new($values),)* } }
    };
    ($(#[$about:meta])* pub enum $name:ident: $row:ty { $($(#[$each:meta])* $variant:ident => $value:expr,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $(#[$about])*
        pub enum $name {
            $($(#[$each])* $variant,)*
        }

        impl $name {
            #[allow(dead_code, reason = "not every table is listed")]
            pub(crate) const ALL: [Self; [$(Self::$variant),*].len()] = [$(Self::$variant),*];

            fn row(self) -> $row {
                match self {
                    $(Self::$variant => $value,)*
                }
            }
        }
    };
}

pub(crate) use table;
