-- Array's own functions.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

function M.__Array_isArray(value)
  return type(value) == "table" and not getmetatable(value) and
    (value[1] ~= nil or value.toJSON == platform.withNulls or type(next(value) or 1) == "number")
end

function M.__Array_of(...)
  return platform.__sized({ ... }, select("#", ...))
end

function M.__blanks(length)
  return platform.__setLength({}, length)
end

function M.__Array_from(source, convert)
  local list, count = {}, 0
  local function add(item)
    if convert then item = convert(nil, item, count) end
    count = count + 1
    list[count] = item
  end
  if M.__Array_isArray(source) then
    for at = 1, platform.lengthOf(source) do add(source[at]) end
  elseif type(source) == "table" and source.length then
    for at = 0, platform.wholeOr(source.length) - 1 do add(source[at] or source[platform.tostring(at)]) end
  else
    for _, item in helpers.__TS__Iterator(source) do add(item) end
  end
  return platform.__sized(list, count)
end

return M
