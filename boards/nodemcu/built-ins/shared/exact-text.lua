-- What is no table, as JavaScript writes it.
local platform = require("platform")
local M = {}

local function withoutExponent(first, rest, power)
  power = tonumber(power)
  if power < -6 or power > 20 then return first .. rest:gsub("^.", ".%0") .. ("e%+d"):format(power) end
  return (power < 0 and "0." or "") .. ("0"):rep(-power - 1) .. first .. rest .. ("0"):rep(power - #rest)
end

function M.plainText(value)
  if type(value) ~= "number" then return value == nil and "undefined" or tostring(value) end
  if value * 0 ~= 0 then return value ~= value and "NaN" or value > 0 and "Infinity" or "-Infinity" end
  return value == 0 and "0" or (platform.fewestDigits(value):gsub("(%d)%.?(%d*)e(.*)", withoutExponent))
end

return M
