// The pages' titles are headings of the levels 1 and 2.
#set heading(outlined: true)
#show heading.where(level: 1): it => { pagebreak(weak: true); block(below: 1em, text(size: 20pt, it.body)) }
#show heading.where(level: 2): it => { pagebreak(weak: true); block(below: 1em, text(size: 15pt, it.body)) }
#show heading.where(level: 3): set text(size: 12pt)
#show outline.entry.where(level: 1): set block(above: 1.1em)
#show outline.entry.where(level: 1): set text(weight: "bold")
#set page(header: context {
  let number = here().page()
  let titles = query(heading.where(level: 1).or(heading.where(level: 2)))
    .filter(title => title.location().page() <= number)
  if titles.len() > 0 {
    let chapter = titles.filter(title => title.level == 1).last()
    set text(size: 8pt, fill: cw-grey)
    chapter.body
    if titles.last().level == 2 [ · #titles.last().body]
    h(1fr)
    str(number)
  }
})

#let cw-cover(title, imprint, contents) = {
  page(header: none, footer: none, { v(60mm); text(size: 26pt, weight: "bold", title); v(1fr); imprint })
  outline(title: contents, depth: 2)
}

#let cw-colours = (
  keyword: rgb("#12398c"), label: rgb("#a01e1e"), number: rgb("#6e2a82"), text: rgb("#14602f"),
  commentary: luma(100), comment: luma(100),
)
#let cw-rule(..lines) = block({
  set text(font: "DejaVu Sans Mono", size: 6.2pt, hyphenate: false)
  set par(leading: 0.45em, spacing: 0.45em, hanging-indent: 3em)
  for line in lines.pos() {
    par({ "\u{a0}"; for (kind, piece) in line { text(fill: cw-colours.at(kind, default: black), piece) } })
  }
})

#let cw-index(..symbols) = context columns(2, {
  set text(size: 8pt)
  set par(leading: 0.4em)
  let page-of(name) = {
    let place = locate(label(name))
    link(place, str(place.page()))
  }
  grid(columns: (5.5em, 1fr), row-gutter: 0.55em, ..for (symbol, meanings) in symbols.pos() {
    for (index, (meaning, places)) in meanings.enumerate() {
      (if index == 0 { symbol } else [], [#meaning#h(0.6em)#places.map(page-of).join(", ")])
    }
  })
})
