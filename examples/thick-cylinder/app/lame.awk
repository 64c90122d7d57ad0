# Lamé's solution for a cylinder with closed ends. Tension is positive.

{ input[$1] = $2 + 0 }

function refuse(message) {
  printf "{\"type\": \"ValueError\", \"error\": \"%s\"}\n", message > "/workspace/out/_error.json"
  exit 1
}

function solve(    a2, b2) {
  bore = input["inner_diameter"] / 2
  outside = input["outer_diameter"] / 2
  if (bore <= 0) refuse("The inner diameter must be above zero.")
  if (outside <= bore) refuse("The outer diameter must be larger than the inner one.")
  a2 = bore * bore
  b2 = outside * outside
  axial = (input["inner_pressure"] * a2 - input["outer_pressure"] * b2) / (b2 - a2)
  decay = (input["inner_pressure"] - input["outer_pressure"]) * a2 * b2 / (b2 - a2)
}

function hoop(r) { return axial + decay / (r * r) }

function radial(r) { return axial - decay / (r * r) }

# The factor is the root of 3. Some builds of BusyBox have no sqrt.
function von_mises(r) { return 1.7320508075688772 * (decay < 0 ? -decay : decay) / (r * r) }
