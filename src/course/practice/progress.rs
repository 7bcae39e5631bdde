//! How far a student has come in a round: the question that is open, and the score.

use super::question::Question;
use super::quiz::{QuestionSeries, Quiz};
use crate::markup::count;
use crate::models::Misreading;
use crate::report::Diagnostic;

pub struct Progress {
    pub quiz: Quiz,
    /// A round without one has no end.
    pub count: Option<usize>,
    /// Once the round is over, it is the last that was asked.
    pub question: Question,
    /// The misreadings that gave the student's answers.
    pub met: Vec<&'static Misreading>,
    series: QuestionSeries,
    /// That of the open question, from 0. A second chance has the number of the first.
    number: usize,
    is_second_chance: bool,
    answered: usize,
    right: usize,
}

impl Progress {
    pub fn start(quiz: Quiz, count: Option<usize>) -> Result<Self, Diagnostic> {
        let mut series = quiz.series();
        let question = series.next_question()?;
        Ok(Self {
            quiz,
            count,
            question,
            met: vec![],
            series,
            number: 0,
            is_second_chance: false,
            answered: 0,
            right: 0,
        })
    }

    pub fn is_over(&self) -> bool {
        Some(self.number) == self.count
    }

    /// Judges an answer as [`Question::judge`] does, and scores it.
    pub fn score(&mut self, typed: &str) -> Option<(bool, Vec<&'static Misreading>)> {
        let (is_right, misreadings) = self.question.judge(typed)?;
        self.answered += 1;
        self.right += usize::from(is_right);
        let new = Vec::from_iter(
            misreadings.iter().filter(|misreading| !is_right && !self.met.contains(misreading)),
        );
        self.met.extend(new);
        Some((is_right, misreadings))
    }

    /// Opens the next question, and gives back the one that was open.
    pub fn go_on(&mut self) -> Result<Question, Diagnostic> {
        (self.number, self.is_second_chance) = (self.number + 1, false);
        let next = if self.is_over() { self.question.clone() } else { self.series.next_question()? };
        Ok(std::mem::replace(&mut self.question, next))
    }

    /// The same, but it gives a second chance at an idea, though no third.
    pub fn try_again(&mut self, misreading: Option<&'static Misreading>) -> Result<Question, Diagnostic> {
        if self.is_second_chance {
            return self.go_on();
        }
        let another = self.series.another_like(&self.question, misreading)?;
        self.is_second_chance = true;
        Ok(std::mem::replace(&mut self.question, another))
    }

    pub fn heading(&self) -> String {
        let of = self.count.map(|count| format!(" of {count}")).unwrap_or_default();
        if self.is_second_chance {
            "Another like it".into()
        } else {
            format!("Question {}{of}", self.number + 1)
        }
    }

    pub fn tally(&self) -> String {
        format!("Score: {} of {}.", self.right, count(self.answered, "answer"))
    }
}
