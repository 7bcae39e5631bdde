//! The tabs of Run: what each is called, what it shows, and which of them a dialect starts with.

use serde::Serialize;

use crate::commands::tool_named;
use crate::console::flags::{Flag, GUESS};
use crate::console::{Request, Tool, choose};
use crate::eval::Settings;
use crate::report::Diagnostic;
use crate::session::Session;
use crate::syntax::{Dialect, Feature, Language};
use crate::table::table;
use crate::view::run::View;
use crate::view::types::TypeView;

table! {
    /// Links name a panel by its `name`, and people know it by its `title`.
    pub enum Panel: PanelRow(
        name: &'static str,
        title: &'static str,
        group: Group,
        content: Content,
        summary: &'static str,
    ) {
        Picture => ("picture", "Picture", Group::Stop, Content::Picture,
            "the frames, closures and locations at this stop"),
        Diagram => ("diagram", "Text picture", Group::Stop, Content::Diagram,
            "the picture at this stop, drawn in text"),
        Threads => ("threads", "Timeline", Group::Stop, Content::View(View::Threads),
            "what each thread has done by this stop"),
        Steps => ("steps", "Steps", Group::Run, Content::View(View::Steps),
            "each step beside its environment"),
        Table => ("table", "Table", Group::Run, Content::View(View::Table),
            "a row for each step, with all its bindings"),
        Calc => ("calc", "Calculation", Group::Run, Content::View(View::Calc),
            "the run as a chain of value-of equations"),
        Rules => ("rules", "Rules", Group::Run, Content::View(View::Rules),
            "the run as a tree of inference rules"),
        Subst => ("subst", "Substitution", Group::Run, Content::View(View::Subst),
            "the program rewritten, with values put in for names"),
        Cont => ("cont", "Continuations", Group::Run, Content::View(View::Cont),
            "what waits for each value, and how large that grows"),
        Compare => ("compare", "Compare", Group::OtherRuns, Content::Tool,
            "guess the value, and see what each misreading gives"),
        Schedules => ("schedules", "Time slices", Group::OtherRuns, Content::Tool,
            "the outcomes when threads take shorter or longer turns"),
        Scopes => ("scopes", "Scopes", Group::Program, Content::Tool,
            "which declaration each name refers to"),
        Nameless => ("nameless", "Addresses", Group::Program, Content::Tool,
            "the program with a lexical address for each name"),
        Ast => ("ast", "Syntax tree", Group::Program, Content::Tool,
            "the tree that the parser builds"),
        Derive => ("derive", "Grammar", Group::Program, Content::Tool,
            "the program derived from the grammar, rule by rule"),
        Tokens => ("tokens", "Tokens", Group::Program, Content::Tool,
            "the words that the scanner finds"),
        Type => ("type", "Type", Group::Types, Content::Type(TypeView::Steps),
            "guess the type, and see each step that finds it"),
        TypeRules => ("type-rules", "Type rules", Group::Types, Content::Type(TypeView::Rules),
            "the type as a tree of typing rules"),
        Equations => ("equations", "Equations", Group::Types, Content::Type(TypeView::Equations),
            "the type equations, solved one move at a time"),
    }
}

table! {
    /// A heading in the list of all panels.
    pub enum Group: &'static str {
        Stop => "One stop at a time",
        Run => "The whole run",
        OtherRuns => "Other ways to run it",
        Program => "The program, without running it",
        Types => "Its type",
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Picture,
    Diagram,
    View(View),
    Type(TypeView),
    /// That of the tool of the panel's name.
    Tool,
}

/// How the page fills a panel.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
enum PanelKind {
    /// From `renderStop`.
    Picture,
    /// From the run's `timeline`.
    Timeline,
    /// From `solving`.
    Solving,
    /// From `view`, at each stop.
    Stop,
    /// From `view`.
    Run,
    /// From `tool`, which runs the program anew.
    OtherRuns,
    /// From `tool`, which does not run it.
    Program,
}

/// What the page needs to know of a tab.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct PanelInfo {
    name: &'static str,
    title: &'static str,
    summary: &'static str,
    group: &'static str,
    kind: PanelKind,
    formats: Vec<&'static str>,
    takes_guess: bool,
    is_about_types: bool,
    is_about_continuations: bool,
}

impl Panel {
    pub fn named(name: &str) -> Result<Self, Diagnostic> {
        choose("view", name, Self::ALL.map(|panel| (panel.name(), panel)))
    }

    pub fn name(self) -> &'static str {
        self.row().name
    }

    pub fn content(self) -> Content {
        self.row().content
    }

    /// Those that a dialect's chapter is about. The first is the one that Step through leads to.
    pub fn main_of(dialect: Dialect) -> &'static [Self] {
        use Panel::*;
        match dialect {
            Dialect::Let => &[Picture, Steps, Calc, Scopes],
            Dialect::Proc | Dialect::Letrec | Dialect::Multi | Dialect::Extended => {
                &[Picture, Steps, Calc, Scopes, Compare]
            }
            Dialect::Lexaddr => &[Picture, Nameless, Scopes, Steps],
            Dialect::Varlang => &[Picture, Table, Subst, Scopes],
            Dialect::ExplicitRefs
            | Dialect::ImplicitRefs
            | Dialect::MutablePairs
            | Dialect::CallByReference
            | Dialect::CallByName
            | Dialect::CallByNeed => &[Picture, Steps, Table, Compare],
            Dialect::Checked => &[Picture, Type, TypeRules, Steps],
            Dialect::Inferred => &[Equations, Type, TypeRules, Picture],
            Dialect::Exceptions => &[Picture, Cont, Steps, Compare],
            Dialect::Threads => &[Threads, Schedules, Picture, Steps, Cont],
        }
    }

    /// Those that have something to show in a language.
    pub fn usable_in(language: Language) -> impl Iterator<Item = Self> {
        let has_threads = language.has(Feature::Threads);
        let has_types = Session::new(language, Settings::default()).typing_context(language).is_ok();
        Self::ALL.into_iter().filter(move |&panel| match panel.content() {
            _ if matches!(panel, Self::Threads | Self::Schedules) => has_threads,
            Content::View(View::Subst) => !language.has(Feature::State),
            Content::View(view) => !has_threads || view.can_show_threads(),
            Content::Type(_) => has_types,
            Content::Picture | Content::Diagram | Content::Tool => true,
        })
    }

    pub fn tool(self) -> &'static Tool {
        let name = match self.content() {
            Content::Picture | Content::Diagram => "diagram",
            Content::View(_) => "trace",
            Content::Type(_) => "type",
            Content::Tool => self.name(),
        };
        tool_named(name).expect("every panel has a tool")
    }

    fn flag(self, name: &str) -> Option<&'static Flag> {
        self.tool().flags.iter().find(|flag| flag.name == name)
    }

    /// What its tool is asked, for output in some format.
    pub fn request(self, format: &str) -> Result<Request, Diagnostic> {
        let mut request = match self.content() {
            Content::View(view) => Request { view, ..Request::default() },
            Content::Type(view) => Request { type_view: Some(view), ..Request::default() },
            Content::Picture | Content::Diagram | Content::Tool => Request::default(),
        };
        self.flag("format").map_or(Ok(()), |flag| flag.set(&mut request, format))?;
        Ok(request)
    }

    pub fn info(self) -> PanelInfo {
        let PanelRow { name, title, group, content, summary } = self.row();
        PanelInfo {
            name,
            title,
            summary,
            group: group.row(),
            kind: match (self, group) {
                (Self::Picture, _) => PanelKind::Picture,
                (Self::Threads, _) => PanelKind::Timeline,
                (Self::Equations, _) => PanelKind::Solving,
                (_, Group::Stop) => PanelKind::Stop,
                (_, Group::Run) => PanelKind::Run,
                (_, Group::OtherRuns) => PanelKind::OtherRuns,
                (_, Group::Program | Group::Types) => PanelKind::Program,
            },
            formats: self.flag("format").map_or(vec!["text"], Flag::choices),
            takes_guess: self.flag(GUESS.name).is_some()
                && !matches!(self, Self::TypeRules | Self::Equations),
            is_about_types: group == Group::Types,
            is_about_continuations: content == Content::View(View::Cont),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::commands::TOOLS;
    use crate::console::ToolAction;

    #[test]
    fn every_view_and_every_tool_on_a_program_has_a_panel() {
        let contents = View::ALL.map(Content::View).into_iter().chain(TypeView::ALL.map(Content::Type));
        assert!(
            contents.into_iter().all(|content| Panel::ALL.iter().any(|panel| panel.content() == content))
        );
        let lacks_a_panel = |tool: &&Tool| {
            matches!(tool.work, ToolAction::Program(_) | ToolAction::AnyText(_))
                && Panel::ALL.iter().all(|panel| panel.tool().name != tool.name)
        };
        // The page has a screen or a stepper of its own for these.
        let others = Vec::from_iter(TOOLS.iter().filter(lacks_a_panel).map(|tool| tool.name));
        assert_eq!(others, ["run", "step", "worksheet"]);
    }

    #[test]
    fn the_main_panels_of_a_dialect_work_in_it() {
        for dialect in Dialect::ALL {
            let usable = Vec::from_iter(Panel::usable_in(dialect.into()));
            assert!(Panel::main_of(dialect).iter().all(|panel| usable.contains(panel)), "{dialect}");
        }
    }
}
