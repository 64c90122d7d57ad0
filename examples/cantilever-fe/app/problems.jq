. as $beam
| [("span", "width", "height", "youngs_modulus") | select($beam[.] <= 0) | "\(.) must be above zero."]
| if length > 0 then . else $beam | [
    (select(.poissons_ratio < 0 or .poissons_ratio > 0.45) | "poissons_ratio must be from 0 to 0.45."),
    (select(.divisions < 2 or .divisions > 8) | "divisions must be from 2 to 8."),
    (select(.span < 2 * .height or .span > 200 * .height) | "span must be from 2 to 200 times the height."),
    (select(.width < .height / 10 or .width > 10 * .height) | "width must be from 0.1 to 10 times the height.")
  ] end
| join(" ")
