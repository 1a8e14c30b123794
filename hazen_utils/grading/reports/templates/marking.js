// Keeps what is typed on the page of written answers, and saves it as lines of adjustments.
const button = document.querySelector("button");
const report = (text) => (document.querySelector("[role=status]").textContent = text);
const boxes = [...document.querySelectorAll("input, textarea")];
const entries = [...document.querySelectorAll("article")].map((article) => {
  const question = article.closest("[data-answer]");
  return {
    answer: question.dataset.answer,
    students: JSON.parse(article.dataset.students),
    outOf: question.querySelector("[name=out_of]"),
    points: article.querySelector("[name=points]"),
    reason: article.querySelector("[name=reason]"),
  };
});
let isKept = true;

// A browser may share one store among all the pages on a disk, so the key has the page's path.
function keyOf(box) {
  const answer = box.closest("[data-answer]").dataset.answer;
  const students = box.closest("article")?.dataset.students;
  return JSON.stringify(["hazen-marks", location.pathname, answer, students, box.name]);
}

// What grading has counted is in the page itself, and needs no keeping.
function keep(box) {
  try {
    if (box.value === box.defaultValue) localStorage.removeItem(keyOf(box));
    else localStorage.setItem(keyOf(box), box.value);
  } catch {
    isKept = false;
  }
}

function restore() {
  for (const box of boxes) {
    try {
      box.value = localStorage.getItem(keyOf(box)) ?? box.value;
    } catch {
      isKept = false;
    }
    keep(box);
  }
  update();
}

function update() {
  for (const { outOf, points } of entries) points.max = outOf.value;
  for (const { outOf } of entries) {
    outOf.required = entries.some((entry) => entry.outOf === outOf && entry.points.value);
  }
  const marked = entries.filter(({ points }) => points.value).length;
  const warning = isKept ? "" : " This browser keeps nothing, so save before you leave.";
  report(`Marked: ${marked} of ${entries.length}.${warning}`);
}

// An apostrophe stops a spreadsheet from running a cell as a formula.
const asCell = (text) => `"${text.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;

function save() {
  if (!boxes.every((box) => box.reportValidity())) return report("Not saved: mend this box first.");
  const lines = JSON.parse(button.dataset.lines);
  for (const { answer, students, outOf, points, reason } of entries) {
    const numbers = [points, outOf].map((box) => String(box.valueAsNumber));
    for (const student of points.value ? students : []) {
      lines.push([student, answer, "add", ...numbers, reason.value]);
    }
  }
  const text = lines.map((cells) => `${cells.map(asCell).join(",")}\r\n`).join("");
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  link.download = button.dataset.file;
  link.click();
  const unmarked = entries.filter(({ points, reason }) => reason.value && !points.value).length;
  report(
    `Now move ${link.download} from your downloads to this page's folder, and grade again.` +
      (unmarked ? ` Comments with no mark were left out: ${unmarked}.` : ""),
  );
}

addEventListener("input", (event) => {
  keep(event.target);
  update();
});
// The wheel would change a mark as the page scrolls.
addEventListener("wheel", (event) => event.target.type === "number" && event.target.blur());
addEventListener("storage", restore);
button.addEventListener("click", save);
restore();
