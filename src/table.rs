//! An enum and the table that describes it, written as one list.

/// Each line `Variant => row` declares a variant, puts it in `ALL`, and gives its `row()`.
macro_rules! table {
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
