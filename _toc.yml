format: jb-book
root: docs/index
parts:
  - caption: The seven challenges
    chapters:
      - glob: chapters/c*
  - caption: Solutions
    chapters:
      - glob: solutions/*
