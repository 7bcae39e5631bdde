//! What a course system puts into the names of the files and folders that it gives a teacher.

use std::path::Path;

#[derive(Default)]
pub struct ServiceLabel<'n> {
    pub student: String,
    /// Canvas gives each file a number of its own.
    pub upload: Option<&'n str>,
    /// It is greater for a later upload of the same student.
    pub time: Vec<u64>,
    pub is_late: bool,
    /// The rest of the name.
    pub own: &'n str,
}

/// Each way to read a name as a service's, the likeliest first.
pub fn labels(name: &str) -> Vec<ServiceLabel<'_>> {
    let readers = [moodle, gradescope, blackboard, brightspace, canvas_quiz, canvas_anonymous];
    readers.into_iter().find_map(|read| read(name)).map_or_else(|| canvas(name), |label| vec![label])
}

pub fn has_a_label(name: &str) -> bool {
    !labels(name).is_empty()
}

pub fn is_from_a_service(path: &Path) -> bool {
    path.iter().any(|name| has_a_label(&name.to_string_lossy()))
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

fn numbers_in(text: &str) -> Vec<u64> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

/// `NAME_201_assignsubmission_file_`, perhaps with a file's own name after it.
fn moodle(name: &str) -> Option<ServiceLabel<'_>> {
    let (student, rest) = name.split_once("_assignsubmission_")?;
    let own = rest.split_once('_').map_or("", |(_, own)| own);
    Some(ServiceLabel { student: student.into(), own, ..Default::default() })
}

/// `submission_301`
fn gradescope(name: &str) -> Option<ServiceLabel<'_>> {
    let label = || ServiceLabel { student: name.into(), ..Default::default() };
    name.strip_prefix("submission_").is_some_and(is_number).then(label)
}

/// `HW3_NAME_attempt_2026-03-02-09-15-04_hw.letrec`. With no name of its own, it is the receipt.
fn blackboard(name: &str) -> Option<ServiceLabel<'_>> {
    let (start, rest) = name.split_once("_attempt_")?;
    let (time, own) = rest.split_once('_').or(rest.strip_suffix(".txt").map(|time| (time, "receipt.log")))?;
    let time = Some(numbers_in(time)).filter(|numbers| numbers.len() == 6)?;
    Some(ServiceLabel { student: start.split_once('_')?.1.into(), time, own, ..Default::default() })
}

/// `1102-77 - NAME - Mar 1, 2026 800 PM`, perhaps with ` - hw.letrec` after it.
fn brightspace(name: &str) -> Option<ServiceLabel<'_>> {
    const MONTHS: [&str; 12] =
        ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let (numbers, rest) = name.split_once(" - ")?;
    let (number, _) = numbers.split_once('-').filter(|(user, task)| is_number(user) && is_number(task))?;
    rest.match_indices(" - ").find_map(|(at, dash)| {
        let after = &rest[at + dash.len()..];
        let (date, own) = after.split_once(dash).unwrap_or((after, ""));
        let [first, second, ref clock @ ..] = numbers_in(date)[..] else { return None };
        let (day, year) = (first.min(second), Some(first.max(second)).filter(|&year| year > 2000)?);
        let month = MONTHS.iter().position(|month| date.contains(month)).unwrap_or(0) as u64;
        let clock = clock.iter().fold(0, |whole, part| whole % 100 * 100 + part % 10_000);
        let clock = match () {
            () if date.ends_with("AM") => clock % 1200,
            () if date.ends_with("PM") => clock % 1200 + 1200,
            () => clock,
        };
        let (student, time) = (format!("{}_{number}", &rest[..at]), vec![year, month, day, clock]);
        Some(ServiceLabel { student, time, own, ..Default::default() })
    })
}

/// What Canvas puts after the student: `9002_hw.letrec`, or else `text.html`.
fn canvas_upload(student: String, is_late: bool, rest: &str) -> Option<ServiceLabel<'_>> {
    let (upload, own) = match rest.split_once('_') {
        Some((upload, own)) if is_number(upload) => (Some(upload), own),
        _ => (None, Some(rest).filter(|rest| ["text.html", "link.html"].contains(rest))?),
    };
    Some(ServiceLabel { student, upload, time: numbers_in(upload.unwrap_or_default()), is_late, own })
}

/// `NAME102_question_5001_9002_hw.letrec`
fn canvas_quiz(name: &str) -> Option<ServiceLabel<'_>> {
    let (student, rest) = name.split_once("_question_")?;
    let (_, rest) = rest.split_once('_').filter(|(question, _)| is_number(question))?;
    // In `NAME_102_9002_question_1_2_a.letrec`, those words are the student's own.
    let is_plain = canvas(&format!("{student}_")).is_empty();
    // Two questions may each get a file of one name.
    canvas_upload(student.into(), false, rest)
        .filter(|_| is_plain)
        .map(|label| ServiceLabel { upload: None, ..label })
}

/// `LATE_anon_k3Xq9_9002_hw.letrec`
fn canvas_anonymous(name: &str) -> Option<ServiceLabel<'_>> {
    let late = name.strip_prefix("LATE_");
    let (code, rest) = late.unwrap_or(name).strip_prefix("anon_")?.split_once('_')?;
    canvas_upload(format!("anon_{code}"), late.is_some(), rest).filter(|_| code != "LATE")
}

/// `NAME_LATE_102_9002_hw.letrec`. The first number is the student's, unless it is part of a name such as `team_2`.
fn canvas(name: &str) -> Vec<ServiceLabel<'_>> {
    const MOST: usize = 4;
    let at_a_number = |(at, _): (usize, &str)| {
        let (number, rest) = name[at + 1..].split_once('_').filter(|(number, _)| is_number(number))?;
        let student = name[..at].trim_end_matches("_LATE").trim_end_matches("_late");
        canvas_upload(format!("{student}_{number}"), student.len() < at, rest)
    };
    name.match_indices('_').filter_map(at_a_number).take(MOST).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_tells_its_student_its_own_name_and_whether_it_is_late() {
        for (name, student, own, is_late) in [
            ("ax_LATE_102_9002_hw.let", "ax_102", "hw.let", true),
            ("ax_102_9002_question_1_2_a.let", "ax_102", "question_1_2_a.let", false),
            ("LATE_anon_Zt77b_9003_q1.let", "anon_Zt77b", "q1.let", true),
            ("anon_LATE_102_9003_q1.let", "anon_102", "q1.let", true),
            ("ax_b101_question_5001_9001_q1.let", "ax_b101", "q1.let", false),
            ("HW3_a_11_attempt_2026-03-02-09-15-04_q_1_2_x.let", "a_11", "q_1_2_x.let", false),
            ("1102-77 - A - B - Mar 1, 2026 800 PM - my - hw.let", "A - B_1102", "my - hw.let", false),
            ("1102-77 - A - 1 March, 2026 20_05", "A_1102", "", false),
        ] {
            let label = &labels(name)[0];
            assert_eq!((&*label.student, label.own, label.is_late), (student, own, is_late), "{name}");
        }
    }

    #[test]
    fn the_uploads_of_brightspace_are_in_the_order_of_their_times() {
        let dates =
            ["Mar 9, 2026 1205 AM", "Mar 9, 2026 915 AM", "Mar 9, 2026 1201 PM", "Mar 9, 2026 800 PM"];
        let dates =
            dates.into_iter().chain(["Mar 10, 2026 100 AM", "Apr 1, 2026 100 AM", "Jan 1, 2027 100 AM"]);
        let times = Vec::from_iter(dates.map(|date| labels(&format!("1-2 - A - {date}"))[0].time.clone()));
        assert!(times.is_sorted_by(|earlier, later| earlier < later), "{times:?}");
    }
}
