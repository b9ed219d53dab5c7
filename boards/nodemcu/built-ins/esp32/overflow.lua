-- An app's arithmetic, where an integer would wrap around. Undefined gives NaN.
local M = {}

function M.__wideSum(a, b)
  local sum = a and b and a + b or 0 / 0
  return math.type(sum) == "integer" and (a ~ sum) & (b ~ sum) < 0 and a + 0.0 + b or sum
end

function M.__wideDifference(a, b)
  local difference = a and b and a - b or 0 / 0
  local areIntegers = math.type(difference) == "integer" and type(a) == "number" and type(b) == "number"
  return areIntegers and (a ~ b) & (a ~ difference) < 0 and a + 0.0 - b or difference
end

function M.__wideProduct(a, b)
  if not (a and b) then return 0 / 0 end
  local product, wide = a * b, (a + 0.0) * b
  return math.abs(wide - product) < 1e9 and product or wide
end

-- Of `Math.floor(a / b)` and its kin. Dividing would first round an integer to 7 digits.
function M.__wideQuotient(round, a, b)
  local x, y = math.tointeger(a), math.tointeger(b)
  if not (x and y) or y == 0 or y == -1 then return round(a / b) end
  local below, rest = x // y, x % y
  return rest == 0 and below or below + round(below < 0 and -0.5 or 0.5) + (below < 0 and 1 or 0)
end

local function addWithin(modulus, a, b)
  return a - (modulus - b) < 0 and a + b or a - (modulus - b)
end

-- Of `(a * b + c) % modulus`, or without `c`. It is exact for whole numbers, however large the product.
function M.__wideRemainder(a, b, c, modulus)
  if not modulus then c, modulus = 0, c end
  local whole = M.__wideSum(M.__wideProduct(a, b), c)
  if modulus == 0 then return 0 / 0 end
  modulus = math.abs(modulus)
  local x, y, rest = math.tointeger(a), math.tointeger(b), math.tointeger(c)
  if math.type(whole) == "integer" or not (x and y and rest and math.tointeger(modulus)) then
    return whole < 0 and -(-whole % modulus) or whole % modulus
  end
  modulus = math.tointeger(modulus)
  x, y, rest = x % modulus, y % modulus, rest % modulus
  while y > 0 do
    if y & 1 == 1 then rest = addWithin(modulus, rest, x) end
    x, y = addWithin(modulus, x, x), y >> 1
  end
  return whole < 0 and rest > 0 and rest - modulus or rest
end

return M
