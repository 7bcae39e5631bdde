//! An enum and the table that describes it, written as one list.

/// Each line `Variant => row` declares a variant, puts it in `ALL`, and gives its `row()`.
macro_rules! table {
    ($(#[$about:meta])* pub enum $name:ident: $row:ty { $($variant:ident => $value:expr,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant,)*
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            fn row(self) -> $row {
                match self {
                    $(Self::$variant => $value,)*
                }
            }
        }
    };
}

pub(super) use table;
