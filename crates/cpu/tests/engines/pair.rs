//! Processors that must never differ: the interpreter, and the native tier.

use std::fmt::Debug;

use reptil_cpu::{Cpu, Engine, Limit, Policy, Stop};

use crate::support::machine;

pub(crate) struct Pair {
    pub(crate) native: Cpu,
    interpreter: Cpu,
}

impl Pair {
    pub(crate) fn new(source: &str) -> Self {
        let [native, interpreter] = [Engine::Eager, Engine::Interpreter].map(|engine| {
            let mut cpu = machine(source);
            cpu.set_engine(engine);
            let mut policy = Policy::default();
            policy.stop_on_empty_memory = true;
            cpu.set_policy(policy);
            cpu
        });
        Self {
            native,
            interpreter,
        }
    }

    pub(crate) fn run(&mut self, limit: Limit) -> Stop {
        self.both(|cpu| cpu.run(limit))
    }

    /// Does the same to both sides, and checks that the outcome and the whole state agree.
    pub(crate) fn both<T: PartialEq + Debug>(&mut self, action: impl Fn(&mut Cpu) -> T) -> T {
        let before = self.interpreter.registers();
        let outcome = |cpu: &mut Cpu| {
            (
                action(cpu),
                cpu.registers(),
                cpu.instructions(),
                cpu.cycles(),
            )
        };
        let expected = outcome(&mut self.interpreter);
        let found = outcome(&mut self.native);
        assert!(
            found == expected,
            "from {before:X?}\nfound  {found:X?}\nwanted {expected:X?}"
        );

        // A snapshot shares exactly the pages that are the same.
        let wanted = self.interpreter.snapshot(None);
        let found = self.native.snapshot(Some(&wanted));
        let same = found.size_beyond(Some(&wanted)) == wanted.size_beyond(Some(&wanted));
        assert!(same, "memory differs after running from {before:X?}");
        expected.0
    }
}
