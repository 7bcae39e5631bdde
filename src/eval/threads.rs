//! What can be said about threads: their numbers, what they do to one another, and how they get stuck.

use std::collections::BTreeMap;
use std::fmt;

use crate::syntax::Exp;

// These have no useful value. The numbers are the arbitrary ones of the book's code.
pub const ARGUMENT_OF_A_THREAD: i64 = 28;
pub const VALUE_OF_SPAWN: i64 = 73;
pub const VALUE_OF_YIELD: i64 = 99;
pub const VALUE_OF_WAIT: i64 = 52;
pub const VALUE_OF_SIGNAL: i64 = 53;

/// Threads are numbered as they are spawned. It displays as `thread 2`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ThreadId(pub usize);

impl ThreadId {
    pub const MAIN: Self = Self(0);
}

impl fmt::Display for ThreadId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "thread {}", self.0)
    }
}

/// A mutex is known by its location.
pub type Mutex = usize;

/// What the running thread does to the queues and the mutexes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ThreadEvent {
    Spawns(ThreadId),
    Closes(Mutex),
    Opens(Mutex),
    /// It signals a mutex, which stays closed and passes to the first thread of its queue.
    Wakes(Mutex, ThreadId),
    Pauses(Pause),
    /// After a pause, this thread is taken from the front of the ready queue.
    Runs(ThreadId),
}

impl ThreadEvent {
    /// The mutex that it is about, if any.
    pub fn mutex(self) -> Option<Mutex> {
        match self {
            Self::Closes(mutex)
            | Self::Opens(mutex)
            | Self::Wakes(mutex, _)
            | Self::Pauses(Pause::Waits(mutex)) => Some(mutex),
            _ => None,
        }
    }
}

/// Why a thread stops running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    OutOfTicks,
    Yields,
    Waits(Mutex),
    Ends,
}

/// A thread, and one of the `wait`s that it has come to.
#[derive(Clone, Debug)]
pub struct MutexRequest {
    pub thread: ThreadId,
    pub wait: Exp,
    /// Whether it found the mutex closed. Then it can only get it by a `signal` that passes it on.
    pub has_queued: bool,
}

#[derive(Clone, Debug)]
pub struct Blocked {
    pub request: MutexRequest,
    pub mutex: Mutex,
    /// What closed the mutex, or was last let through it. There is none if it was closed before the run.
    pub closer: Option<MutexRequest>,
}

/// The threads that wait for a mutex when none is ready. It is an error only if the main one is among them.
#[derive(Clone, Debug, Default)]
pub struct Deadlock {
    /// The oldest of them, then the one that holds its mutex if that is blocked too, and so on.
    pub chain: Vec<Blocked>,
    pub others: Vec<Blocked>,
}

impl Deadlock {
    pub fn among(mut blocked: BTreeMap<ThreadId, Blocked>) -> Option<Self> {
        let (_, oldest) = blocked.pop_first()?;
        let next = |last: &Blocked| blocked.remove(&last.closer.as_ref()?.thread);
        let chain = Vec::from_iter(std::iter::successors(Some(oldest), next));
        Some(Self { chain, others: blocked.into_values().collect() })
    }

    pub fn blocked(&self) -> impl Iterator<Item = &Blocked> {
        self.chain.iter().chain(&self.others)
    }
}
