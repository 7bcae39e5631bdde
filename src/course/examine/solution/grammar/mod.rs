//! A course's concrete syntax, from the two lists that its solution gives to SLLGEN.

mod forms;
mod fuel;
mod parser;
mod scanner;
mod tree;

use scanner::{Action, TokenClass};
pub use tree::{Form, Piece, Slot, Tree};

use crate::course::tests::{Datum, read_scheme};
use crate::syntax::Source;

pub struct Grammar {
    classes: Vec<TokenClass>,
    keywords: Vec<String>,
    /// The right-hand sides of each nonterminal.
    productions: Vec<Vec<Vec<Item>>>,
    /// The nonterminal that a whole program is.
    expression: usize,
}

enum Item {
    Keyword(String),
    /// With the index of its class.
    Token(Slot, usize),
    Nonterminal(Slot, usize),
    /// `arbno`, or else `separated-list` with its separator.
    Repetition(Slot, Vec<Item>, Option<String>),
}

impl Grammar {
    /// The text has the lexical specification and then the grammar, as Scheme writes them.
    pub fn read(text: &str) -> Option<Self> {
        let data = read_scheme(&Source::new("grammar", text)).ok()?;
        let [lexical, grammar] = &data[..] else { return None };
        let classes = lexical.items()?.iter().map(TokenClass::read).collect::<Option<Vec<_>>>()?;
        let mut reader = ItemReader { classes: &classes, nonterminals: vec![], keywords: vec![], slots: 0 };
        let mut sides = Vec::new();
        for production in grammar.items()? {
            let [left, right, _] = production.items()? else { return None };
            if reader.nonterminal(left.name()?).is_none() {
                reader.nonterminals.push(left.name()?);
            }
            sides.push((reader.nonterminal(left.name()?)?, right.items()?));
        }
        let mut productions = Vec::from_iter(reader.nonterminals.iter().map(|_| Vec::new()));
        for (left, right) in sides {
            productions[left].push(reader.items(right)?);
        }
        let expression = match &productions.first()?[..] {
            [only] if let [Item::Nonterminal(_, inner)] = only[..] => inner,
            _ => 0,
        };
        Some(Self { keywords: reader.keywords, classes, productions, expression })
    }

    /// The tree of a text, if it has one that is written out as the same program.
    pub fn program(&self, text: &str) -> Option<Tree> {
        self.parse(text).filter(|tree| self.parse(&tree.to_string()).as_ref() == Some(tree))
    }

    fn piece(&self, slot: Slot, class: usize, text: &str) -> Piece {
        let TokenClass { name, action, .. } = &self.classes[class];
        match action {
            Action::Number => Piece::Number(slot, text.into()),
            Action::Symbol if text.starts_with(char::is_alphabetic) => Piece::Name(slot, text.into()),
            _ => Piece::Literal { class: name.clone(), text: text.into() },
        }
    }
}

struct ItemReader<'r> {
    classes: &'r [TokenClass],
    nonterminals: Vec<&'r str>,
    keywords: Vec<String>,
    slots: usize,
}

impl ItemReader<'_> {
    fn nonterminal(&self, name: &str) -> Option<usize> {
        self.nonterminals.iter().position(|&own| own == name)
    }

    fn keyword(&mut self, datum: &Datum) -> Option<String> {
        let word = datum.string().filter(|word| !word.is_empty())?;
        self.keywords.push(word.into());
        Some(word.into())
    }

    fn items(&mut self, data: &[Datum]) -> Option<Vec<Item>> {
        data.iter().map(|datum| self.item(datum)).collect()
    }

    fn item(&mut self, datum: &Datum) -> Option<Item> {
        self.slots += 1;
        let slot = Slot(self.slots);
        if let Some(name) = datum.name() {
            let class = self.classes.iter().position(|class| class.name == name);
            let token = class.map(|class| Item::Token(slot, class));
            return self.nonterminal(name).map(|index| Item::Nonterminal(slot, index)).or(token);
        }
        Some(match datum.call() {
            Some(("arbno", items)) => Item::Repetition(slot, self.items(items)?, None),
            Some(("separated-list", [items @ .., separator])) => {
                Item::Repetition(slot, self.items(items)?, Some(self.keyword(separator)?))
            }
            _ => Item::Keyword(self.keyword(datum)?),
        })
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    pub const GRAMMAR: &str = r#"
        ((whitespace (whitespace) skip)
         (comment ("%" (arbno (not #\newline))) skip)
         (identifier (letter (arbno (or letter digit "-" "?"))) symbol)
         (text ("'" (arbno (not #\')) "'") string)
         (number (digit (arbno digit)) number)
         (number ("-" digit (arbno digit)) number))
        ((program (expression) a-program)
         (expression (number) const-exp)
         (expression (text) text-exp)
         (expression (identifier) var-exp)
         (expression ("let" (arbno identifier "=" expression) "in" expression) let-exp)
         (expression ("(" expression expression ")") call-exp)
         (expression ("newstack()") new-exp)
         (expression ("push(" expression "," expression ")") push-exp)
         (expression (primitive "(" (separated-list expression ",") ")") prim-exp)
         (primitive ("-") diff-prim)
         (primitive ("list") list-prim))"#;

    fn grammar() -> Grammar {
        Grammar::read(GRAMMAR).unwrap()
    }

    #[test]
    fn a_program_is_scanned_by_the_longest_match_and_written_with_its_brackets_glued() {
        for (text, written) in [
            ("- ( -1 , a-b ) % why", "-(-1, a-b)"),
            ("let  list? = list ( )  in ( list? 'a  b' )", "let list? = list() in (list? 'a  b')"),
            ("push( newstack() ,lets)", "push(newstack(), lets)"),
        ] {
            assert_eq!(grammar().program(text).unwrap().to_string(), written);
        }
        for wrong in ["", "let", "-(1,)", "1 2", "push (a, 1)", "$", &"-(".repeat(5000)] {
            assert!(grammar().program(wrong).is_none(), "{wrong}");
        }
    }

    #[test]
    fn a_construct_is_named_by_its_first_word() {
        let names = ["push(a, 1)", "list(1)", "newstack()", "'a'", "let a = 1 b = 2 in a", "let a = 1 in a"];
        let names = names.map(|text| grammar().parse(text).unwrap().construct());
        assert_eq!(names, ["push", "list", "newstack", "text", "let … …", "let"]);
    }

    #[test]
    fn each_production_has_forms_with_more_or_fewer_repetitions() {
        let forms = Vec::from_iter(grammar().forms().iter().map(Tree::to_string));
        for form in ["list()", "list(1, 1, 1)", "-(1, 1)", "let a = 1 a = 1 in 1", "newstack()"] {
            assert!(forms.iter().any(|own| own == form), "{form} in {forms:?}");
        }
    }

    #[test]
    fn a_grammar_that_goes_round_in_circles_parses_nothing() {
        for productions in
            [r#"((e (e "+" e) sum))"#, "((e (f) one) (f (e) other))", "((e ((arbno (arbno e))) all))"]
        {
            let grammar =
                Grammar::read(&format!("((number ((arbno (arbno digit))) number)) {productions}")).unwrap();
            assert!(grammar.program("1+1").is_none() && grammar.forms().len() < 1000);
        }
    }
}
