"""Pressing Check, here and not in a browser."""

from functools import cache

from hazen_utils.course import exercise_files
from hazen_utils.page import checking
from tests.browser.answering import blank_code
from tests.the_course import COURSE, STEM


@cache
def served(stem):
    chapter = COURSE.keys[stem]
    lesson = exercise_files.lesson_file(chapter)[f"{stem}.json"]
    keys = {each.id: chapter.key(each.id).to_json() for each in chapter.exercises}
    return lesson.decode(), keys, {each: blank_code(each) for each in keys}


def check(task, answers, **options):
    lesson, keys, blanks = served(STEM[task])
    return checking.check(task, lesson, keys, blanks | answers, **options)
