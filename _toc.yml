format: jb-book
root: docs/index
parts:
  - caption: Get started
    chapters:
      - file: docs/setup
      - file: docs/from_r_or_excel
  - caption: The basics
    chapters:
      - glob: chapters/b*
  - caption: The seven challenges
    chapters:
      - glob: chapters/c*
      - file: docs/practice
  - caption: Deeper into stochastic trees
    chapters:
      - glob: chapters/d*
  - caption: Economic evaluation
    chapters:
      - glob: chapters/e*
  - caption: Deciding and building
    chapters:
      - glob: chapters/f*
  - caption: Where the inputs come from
    chapters:
      - glob: chapters/g*
  - caption: For instructors
    chapters:
      - file: docs/instructors
      - file: docs/grading
      - file: docs/assignments
      - file: docs/authoring
  - caption: Reference
    chapters:
      - file: docs/glossary
      - file: docs/api
      - file: docs/commands
      - file: docs/judge
      - file: docs/in_the_page
      - file: docs/published_numbers
      - file: docs/slips
      - file: docs/benchmarks
      - file: docs/licence
  - caption: Solutions
    chapters:
      - glob: solutions/*
      - file: solutions/project/worked_project
