//! Each finding of a class once, with the students who have it.

use std::collections::BTreeMap;

use crate::markup::{Style, Text, TextBuffer, abridged, count, listed};

/// What the students of one group have in common. Faults stand first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heading {
    Fault(String),
    Lack(String),
    Question(String),
}

/// A program, and what it does in one student's interpreter.
pub type Instance = (String, String);

#[derive(Default)]
pub struct Summary<'s> {
    groups: BTreeMap<Heading, Vec<(&'s str, Option<Instance>)>>,
    /// How many were examined.
    students: usize,
}

impl<'s> Summary<'s> {
    pub fn add(&mut self, student: &'s str, findings: Vec<(Heading, Option<Instance>)>) {
        self.students += 1;
        for (heading, instance) in findings {
            let group = self.groups.entry(heading).or_default();
            if group.last().is_none_or(|(last, _)| *last != student) {
                group.push((student, instance));
            }
        }
    }

    pub fn show(&self, out: &mut TextBuffer) {
        const PROGRAMS_SHOWN: usize = 3;
        let students = count(self.students, "interpreter");
        if self.groups.is_empty() {
            return out.line(Text::plain(format!("No fault was found in the {students} that ran.")));
        }
        out.line(Text::styled(Style::Heading, format!("The findings in the {students} that ran")));
        let mut groups = Vec::from_iter(&self.groups);
        groups.sort_by_key(|(heading, group)| {
            (matches!(heading, Heading::Question(_)), std::cmp::Reverse(group.len()))
        });
        for (heading, group) in groups {
            let (style, kind, what) = match heading {
                Heading::Fault(what) => (Style::Bad, "fault", what),
                Heading::Lack(what) => (Style::Bad, "lacks", what),
                Heading::Question(what) => (Style::Number, "question", what),
            };
            out.blank();
            out.hanging(
                Text::styled(style, format!("{kind}, {}: ", count(group.len(), "student"))),
                Text::prose(what),
            );
            let mut instances = BTreeMap::<_, Vec<_>>::new();
            group.iter().for_each(|(student, instance)| {
                instances.entry(instance).or_default().push(student.replace(['\r', '\n'], " "))
            });
            let mut instances = Vec::from_iter(instances);
            instances.sort_by_key(|(_, names)| std::cmp::Reverse(names.len()));
            let rest = Vec::from_iter(
                instances.drain(instances.len().min(PROGRAMS_SHOWN)..).flat_map(|(_, names)| names),
            );
            let names = |names| listed(abridged(names, 8), "and");
            for (instance, own) in instances {
                instance
                    .iter()
                    .for_each(|(program, _)| out.line(Text::plain("  ").append_styled(Style::Code, program)));
                let outcome = instance.as_ref().map(|(_, outcome)| format!("{outcome} ")).unwrap_or_default();
                out.hanging(
                    Text::plain("    "),
                    Text::prose(outcome).append_styled(Style::Dim, format!("({})", names(own))),
                );
            }
            if !rest.is_empty() {
                out.hanging(
                    Text::plain("  "),
                    Text::styled(Style::Dim, format!("Other programs show it for {}.", names(rest))),
                );
            }
        }
    }
}
