// The look of a paper and its key. It follows report/sheet.typ, and pdf.py writes the calls.

#let rule = 0.5pt + rgb("#9aa3ab")
#let aside(body) = text(size: 8pt, weight: "regular", fill: gray, body)
#let blank(width) = box(width: width, height: 1em, stroke: (bottom: 0.5pt + dark))

#let exam(about, body) = {
  let version = if about.version != "" { "Version " + about.version }
  let name = (about.title, about.term, version).filter(each => each != none).join(" · ")
  let warning = if about.key { text(weight: "bold", fill: fail, "Key: not for students") }
  set document(title: if about.key { "Key: " } + name, date: none)
  set text(
    font: ("Helvetica", "Arial", "Liberation Sans", "DejaVu Sans"),
    size: 10pt, fill: dark, ligatures: false, hyphenate: false,
  )
  set par(leading: 0.62em, spacing: 0.9em)
  show math.equation: set text(size: 1.1em, weight: 450)
  show regex("\\S{40,}"): word => word.text.clusters().map(box).join()
  set page(
    paper: if about.paper == "a4" { "a4" } else { "us-letter" }, margin: (x: 19mm, y: 20mm),
    header: context if counter(page).get().first() > 1 {
      aside(name + h(1fr) + if about.key { warning } else { "Name " + blank(55mm) })
    },
    footer: context align(center, aside([Page #counter(page).display() of #counter(page).final().first()])),
  )
  block(below: 5pt, text(size: 17pt, weight: "bold", fill: blue, about.title) + h(1fr) + warning)
  block(above: 8pt, text(size: 11pt, about.term + h(1fr) + strong(version)))
  body
}

// The points of each problem, and then the total.
#let cover(..points) = {
  block(above: 20pt, "Name " + blank(1fr) + h(14pt) + "Student ID " + blank(45mm))
  let (..each, total) = points.pos()
  let marks = if each.len() > 1 { each.enumerate(start: 1).map(((i, of)) => ("Problem " + str(i), of)) } else { () }
  block(above: 12pt, grid(
    columns: (27mm,) * calc.min(marks.len() + 1, 6), stroke: rule, inset: 5pt,
    ..(..marks, ("Total", total)).map(((name, of)) => stack(spacing: 7pt, aside(name), align(right, "/ " + of))),
  ))
  par[Show your working, and give each answer with its unit.]
}

#let bar-table(..rows) = block(above: 10pt, {
  set text(size: 8.5pt)
  ruled(
    columns: (auto, ..(1fr,) * (rows.pos().first().len() - 1)), inset: (x: 3pt, y: 3.2pt),
    align: (x, _) => if x == 0 { left } else { right }, ..rows.pos().flatten(),
  )
})

#let titled-rule(title, remark) = block(
  above: 20pt, below: 9pt, sticky: true, width: 100%, inset: (bottom: 5pt), stroke: (bottom: 1pt + blue),
  text(size: 12.5pt, weight: "bold", fill: blue, title) + h(1fr) + remark,
)
#let problem = titled-rule
#let part(title, remark) = block(
  above: 14pt, below: 8pt, sticky: true, width: 100%,
  text(size: 11pt, weight: "bold", title) + h(1fr) + aside(remark),
)
#let statement(body) = if body != none { block(sticky: true, width: 100%, body) }

#let attached(content, alt) = layout(space => {
  let natural = measure(image(content))
  let share = calc.min(0.75, space.width / natural.width, 260pt / natural.height)
  align(center, image(content, width: natural.width * share, alt: alt))
})

#let shaded(..arguments) = block.with(width: 100%, fill: rgb("#f5f7f9"), inset: 8pt, breakable: false)(..arguments)
#let results(..values) = shaded(in-a-line(("You may use these results:", ..values.pos())))

#let answer-line((name, points)) = box(width: 100%, stack(
  spacing: 4pt, name + " = " + blank(1fr), align(right, aside(points)),
))
#let blanks(..asked) = block(above: 14pt, breakable: false, grid(
  columns: (1fr,) * 3, column-gutter: 14pt, row-gutter: 10pt, ..asked.pos().map(answer-line),
))
// Whatever is left of a page is shared among its questions.
#let room(height, ..asked) = {
  block(above: 14pt, breakable: false, grid(
    columns: (1fr, 56mm), v(height),
    stack(spacing: 12pt, ..asked.pos().map(answer-line)),
  ))
  v(1fr)
}
#let ruled-lines(count, points) = block(above: 4pt, width: 100%, breakable: false, stack(
  ..range(count).map(_ => block(width: 100%, height: 8mm, stroke: (bottom: rule))),
  v(4pt), align(right, aside(points)),
))

#let small(body) = {
  set text(size: 8.5pt)
  set par(leading: 0.5em, spacing: 0.6em)
  body
}
#let working(body) = if body != none { block(width: 100%, small(body)) }
#let answers(..rows) = shaded(stroke: (left: 2.5pt + pass), grid(
  columns: (1fr, auto), column-gutter: 12pt, row-gutter: 9pt, align: (left, right),
  ..rows.pos().map(((answer, worth)) => (answer, aside(worth))).flatten(),
))

#let formulas(rows) = block(small(grid(
  columns: (0.6fr, 1fr) * 2, inset: (y: 4pt, right: 8pt), stroke: (bottom: hair), align: horizon,
  ..rows.map(((label, formula)) => (quiet(label), formula)).flatten().map(grid.cell.with(breakable: false)),
)))
#let formula-sheet(..groups) = if groups.pos() != () {
  pagebreak(weak: true)
  titled-rule("Formula sheet", none)
  for (title, rows) in groups.pos() {
    if groups.pos().len() > 1 { part(title, none) }
    formulas(rows)
  }
}
