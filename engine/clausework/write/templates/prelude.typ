#set document(title: << document.name >>, author: << document.author >>)
#set text(
  font: ("New Computer Modern", "Libertinus Serif", "New Computer Modern Math"),
  size: << measure.FONT_PT >>pt, weight: 450, lang: << document.language >>, ligatures: false,
)
#set par(leading: 0.5em, spacing: 0.7em)
#set strong(delta: 250)
#show heading: set block(above: 1.1em, below: 0.6em)
#show heading.where(level: 1): set text(size: 14pt)
#show heading.where(level: 2): set text(size: 11pt)

#let cw-grey = luma(70)
#let cw-mono(body) = text(font: "DejaVu Sans Mono", size: 0.82em, body)
// Sticky, so that a verdict never stands on a page without the name of its clause.
#let cw-small(body) = block(spacing: 0.8em, sticky: true, text(size: 7.5pt, par(leading: 0.45em, body)))
#let cw-link(name, body) = context {
  let found = query(label(name))
  if found.len() > 0 { link(found.first().location(), body) } else { body }
}

#let cw-field(title, body) = if body != none {
  stack(spacing: 4pt, text(size: 7pt, fill: cw-grey, title), body)
}
#let cw-header(position) = block(stroke: (bottom: 0.5pt), inset: (bottom: 5pt), {
  set text(size: 9pt)
  set par(leading: 0.35em)
  grid(
    columns: (5fr, 1.8fr, 2.8fr, 1.7fr, 2.2fr), column-gutter: 1em,
    cw-field(<< say(document.language, "project") >>, << field("project", document.title) >>),
    cw-field(<< say(document.language, "position") >>, position),
    cw-field(<< say(document.language, "author") >>, << field("author", document.author) >>),
    cw-field(<< say(document.language, "date") >>, << field("date", document.date) >>),
    align(right, cw-field(hide[X], context [
      #<< say(document.language, "page") >> #(here().page() + << pages_before >>)
      #<< say(document.language, "of_pages") >>
<% if page_count %>
      << page_count >>
<% else %>
      #counter(page).final().first()
<% endif %>
    ])),
  )
})
<% set paper_width, paper_height = measure.PAPERS_MM[document.paper] %>
#set page(
  width: << paper_width >>mm, height: << paper_height >>mm,
  margin: (
    left: << measure.LEFT_MM >>mm, right: << paper_width - measure.LEFT_MM - measure.TEXT_MM >>mm,
    top: 25mm, bottom: 16mm,
  ),
  header: cw-header(<< field("position", document.position) >>), header-ascent: 4mm,
  footer: text(size: 7pt, fill: cw-grey, << document.imprint >>),
)

#let cw-minor(body) = text(size: << display.SMALL >>em, body)
#let cw-step(caption, lines, outcome, label, conclusions, beside-width, outcome-width, label-width) = block(
  width: 100%, above: 0.7em, below: if conclusions == () { 0.7em } else { 1.1em },
  breakable: lines.len() > 10,
  {
    set block(spacing: 0.5em)
    set par(leading: 0.4em)
    let remark = cw-minor(text(fill: cw-grey, caption))
    if caption != none and beside-width == 0em { block(sticky: true, below: 0.35em, remark) }
    for (index, line) in lines.enumerate() {
      block({
        h(<< display.INDENT_EM >>em)
        box(text(top-edge: "bounds", bottom-edge: "bounds", line))
        h(1fr)
        if beside-width != 0em { box(width: beside-width, remark) }
        if outcome-width != 0em and index == lines.len() - 1 {
          box(width: outcome-width, align(right, cw-minor(outcome)))
        }
        if label != "" and index == 0 { box(width: label-width, align(right, label)) }
      })
    }
    for conclusion in conclusions { block(above: 0.65em, inset: (left: << display.INDENT_EM >>em), conclusion) }
  },
)

#let cw-table(columns, scale, header, ..cells) = {
  set text(size: scale * 0.95em)
  set par(leading: 0.45em)
  table(
    columns: columns,
    stroke: (_, row) => (bottom: if row == 0 { 0.4pt } else { 0.25pt + luma(205) }, top: if row == 1 { 0.4pt }),
    inset: (left: 0pt, right: << display.GUTTER_EM >>em, top: 0.24em, bottom: 0.3em),
    table.header(..header.map(title => text(size: 0.85em, fill: cw-grey, title))),
    ..cells,
  )
}

#let cw-verdict(headline, listings, is-alarm, breakable) = block(
  width: 100%, above: 1em, inset: 7pt, stroke: if is-alarm { 2.4pt } else { 0.6pt }, breakable: breakable,
  {
    block(sticky: true, text(size: 12pt, weight: "bold", headline))
    set text(size: 0.95em)
    for (title, items) in listings {
      block(sticky: true, above: 1em, below: 0.6em, strong(title))
      list(..items)
    }
  },
)

#let cw-figure(picture, caption) = block(width: 100%, breakable: false, spacing: 1em, {
  set block(spacing: 0.3em)
  set par(spacing: 0.3em)
  align(center, picture)
  if caption != none { align(center, text(size: 8pt, fill: cw-grey, caption)) }
})
#let cw-path(points, closed, ..pen) = place(top + left, curve(
  ..pen, curve.move(points.first()), ..points.slice(1).map(curve.line),
  ..if closed { (curve.close(mode: "straight"),) },
))
#let cw-circle(x, y, radius, ..pen) = place(
  top + left, dx: x - radius, dy: y - radius, circle(radius: radius, ..pen),
)
// A box with no height, whose top is the baseline, turned about the label's point.
#let cw-label(x, y, size, side, angle, colour, body) = place(top + left, dx: x, dy: y, rotate(
  angle, origin: top + left,
  box(width: 0pt, height: 0pt, place(top + side, box(width: 400mm, align(side, {
    move(dy: -3 * size, {
      box(height: 3 * size, width: 0pt)
      text(size: size, fill: colour, body)
    })
  })))),
))
