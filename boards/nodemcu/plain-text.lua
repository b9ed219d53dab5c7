-- What is no table, as JavaScript writes it. Lua 5.3 writes 4 / 2 as 2.0, and 5.1 stops at 14 digits.
local platform = require("platform")
local M = {}

function M.plainText(value)
  if type(value) ~= "number" then return value == nil and "undefined" or tostring(value) end
  local text = tostring(value):match("^%-?%d+$")
  if value == 0 or text and tonumber(text) == value then return value == 0 and "0" or text end
  if value ~= value then return "NaN" end
  if value < 0 then return "-" .. M.plainText(0.0 - value) end
  if value * 0 ~= 0 then return "Infinity" end
  for places = platform.FEWEST_PLACES, 16 do
    text = ("%." .. places .. "e"):format(value)
    if tonumber(text) == value then break end
    -- Further digits of a 32-bit float are noise, unless it is whole.
    if places == 6 then
      if value % 1 == 0 and value < 1e21 then return ("%.0f"):format(value) end
      break
    end
  end
  local first, rest, power = text:match("(%d)%.(%d-)0*e(.*)")
  power = tonumber(power)
  if power < -6 or power > 20 then return first .. rest:gsub("^.", ".%0") .. ("e%+d"):format(power) end
  if power < 0 then return "0." .. ("0"):rep(-power - 1) .. first .. rest end
  return first .. (rest .. ("0"):rep(power)):sub(1, power) .. rest:sub(power + 1):gsub("^.", ".%0")
end

return M
