//! The threads that are not running, the queues that they are in, and the timer.

use std::collections::{BTreeMap, VecDeque};

use crate::eval::env::{Env, Value};
use crate::eval::heap::MemoryCharge;
use crate::eval::stacks::{Next, WaitingCompound};
use crate::eval::threads::{Blocked, Deadlock, Mutex, MutexRequest, Pause, ThreadId};
use crate::syntax::Exp;

pub(super) struct Scheduler {
    pub running: ThreadId,
    /// Set by a rule, for the loop to act on: a tick beside those that values take, and a pause.
    pub is_tick_due: bool,
    pub pause: Option<(Pause, Exp, Env)>,
    pub ready: VecDeque<Thread>,
    locks: BTreeMap<Mutex, LockState>,
    spawned: usize,
    time_slice: usize,
    ticks_left: usize,
}

/// A thread that is not running, with its own stacks.
pub(super) struct Thread {
    pub id: ThreadId,
    pub waiting: Vec<WaitingCompound>,
    pub values: Vec<Value>,
    pub resumption: Resumption,
    _memory: MemoryCharge,
}

/// What a thread does when it next runs. All but one that is out of ticks stand at an expression.
pub(super) enum Resumption {
    /// It calls the procedure that a `spawn` was given.
    Start(Value, Exp, Env),
    /// Its `yield` or its `wait` gets a value.
    Finish(Value, Exp, Env),
    /// It takes the tick that was due.
    Tick(Next),
}

/// What is known of a closed mutex, beside what the store says.
#[derive(Default)]
struct LockState {
    closer: Option<MutexRequest>,
    queue: VecDeque<Thread>,
    _memory: MemoryCharge,
}

impl Thread {
    pub fn new(
        id: ThreadId,
        waiting: Vec<WaitingCompound>,
        values: Vec<Value>,
        resumption: Resumption,
    ) -> Self {
        let stacks =
            waiting.capacity() * size_of::<WaitingCompound>() + values.capacity() * size_of::<Value>();
        // A queue may have as much room again to spare.
        Self { id, waiting, values, resumption, _memory: MemoryCharge::of(2 * size_of::<Self>() + stacks) }
    }

    /// That of a thread in a mutex's queue.
    fn request(&self) -> Option<MutexRequest> {
        let Resumption::Finish(_, wait, _) = &self.resumption else { return None };
        Some(MutexRequest { thread: self.id, wait: wait.clone(), has_queued: true })
    }
}

impl Scheduler {
    pub fn new(time_slice: usize) -> Self {
        Self {
            running: ThreadId::MAIN,
            is_tick_due: false,
            pause: None,
            ready: VecDeque::new(),
            locks: BTreeMap::new(),
            spawned: 0,
            time_slice,
            ticks_left: time_slice,
        }
    }

    /// Takes a tick, unless the running thread has none left and another is ready.
    pub fn take_tick(&mut self) -> bool {
        if self.ticks_left == 0 && self.ready.is_empty() {
            self.ticks_left = self.time_slice;
        }
        self.ticks_left.checked_sub(1).inspect(|&left| self.ticks_left = left).is_some()
    }

    pub fn spawn(&mut self, start: Resumption) -> ThreadId {
        self.spawned += 1;
        self.ready.push_back(Thread::new(ThreadId(self.spawned), vec![], vec![], start));
        ThreadId(self.spawned)
    }

    /// The book's `run-next-thread`, as far as choosing one.
    pub fn next_thread(&mut self) -> Option<Thread> {
        let thread = self.ready.pop_front()?;
        (self.running, self.ticks_left) = (thread.id, self.time_slice);
        Some(thread)
    }

    fn lock(&mut self, mutex: Mutex) -> &mut LockState {
        let new =
            || LockState { _memory: MemoryCharge::of(2 * size_of::<LockState>()), ..LockState::default() };
        self.locks.entry(mutex).or_insert_with(new)
    }

    pub fn close(&mut self, mutex: Mutex, wait: &Exp) {
        self.lock(mutex).closer =
            Some(MutexRequest { thread: self.running, wait: wait.clone(), has_queued: false });
    }

    pub fn block(&mut self, thread: Thread, mutex: Mutex) {
        let queue = &mut self.lock(mutex).queue;
        // Most queues never hold a second thread.
        queue.reserve_exact(usize::from(queue.capacity() == 0));
        queue.push_back(thread);
    }

    /// Makes the first thread of a mutex's queue ready, if there is one.
    pub fn wake(&mut self, mutex: Mutex) -> Option<ThreadId> {
        let Some(thread) = self.lock(mutex).queue.pop_front() else {
            self.locks.remove(&mutex);
            return None;
        };
        let id = thread.id;
        self.lock(mutex).closer = thread.request();
        self.ready.push_back(thread);
        Some(id)
    }

    /// Who waits for whom, if any thread does.
    pub fn deadlock(&self) -> Option<Deadlock> {
        let mut blocked = BTreeMap::new();
        for (&mutex, LockState { closer, queue, .. }) in &self.locks {
            let requests = queue.iter().filter_map(Thread::request);
            blocked.extend(
                requests.map(|request| (request.thread, Blocked { request, mutex, closer: closer.clone() })),
            );
        }
        Deadlock::among(blocked)
    }

    /// Takes the main thread out of a mutex's queue, if it is in one.
    pub fn blocked_main_thread(&mut self) -> Option<Thread> {
        self.locks.values_mut().find_map(|LockState { queue, .. }| {
            queue.remove(queue.iter().position(|thread| thread.id == ThreadId::MAIN)?)
        })
    }
}
