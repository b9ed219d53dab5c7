-- What is no table, as text. It is enough for the stock firmware. An app gets that of built-ins/exact-text.lua.
local M = {}

-- Lua 5.3 writes 4 / 2 as 2.0, and 5.1 writes 15 digits with an exponent.
function M.plainText(value)
  if value ~= value then return "NaN" end
  if type(value) ~= "number" or value % 1 ~= 0 then return value == nil and "undefined" or tostring(value) end
  return value == 0 and "0" or tostring(value):match("^%-?%d+$") or ("%.0f"):format(value)
end

return M
