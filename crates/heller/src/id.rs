//! The numbers of nodes, jobs, machines and families. Each counts from 0 in order of first mention.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The one at this position, counted from 0.
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its position, counted from 0.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A node of a problem. Nodes compare in input order.
    NodeId
}
id! {
    /// A job of a problem.
    JobId
}
id! {
    /// A machine of a problem.
    MachineId
}
id! {
    /// A family of nodes, which follow one another on a machine with no setup.
    FamilyId
}
