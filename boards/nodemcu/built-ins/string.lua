-- A string's methods. They count bytes.
local platform = require("platform")
local M = {}

function M.__String_charAt(text, at)
  at = platform.wholeOr(at, 0)
  return at < 0 and "" or text:sub(at + 1, at + 1)
end

function M.__String_charCodeAt(text, at)
  at = platform.wholeOr(at, 0)
  return at >= 0 and text:byte(at + 1) or 0 / 0
end

function M.__String_at(text, at)
  at = platform.wholeOr(at, 0)
  if at < 0 then at = at + #text end
  return at >= 0 and at < #text and text:sub(at + 1, at + 1) or nil
end

function M.__String_slice(text, from, to)
  return text:sub(platform.placeIn(from, #text, 0) + 1, platform.placeIn(to, #text, #text))
end

function M.__String_substring(text, from, to)
  from, to = platform.within(from, #text, 0), platform.within(to, #text, #text)
  return text:sub(math.min(from, to) + 1, math.max(from, to))
end

function M.__String_substr(text, from, length)
  from = platform.placeIn(from, #text, 0)
  return text:sub(from + 1, from + platform.within(length, #text, #text))
end

function M.__String_indexOf(text, part, from)
  return (text:find(part, from and platform.within(from, #text) + 1, true) or 0) - 1
end

function M.__String_lastIndexOf(text, part, from)
  for at = from ~= from and #text or platform.within(from, #text, #text), 0, -1 do
    if text:sub(at + 1, at + #part) == part then return at end
  end
  return -1
end

function M.__String_includes(text, part, from)
  return M.__String_indexOf(text, part, from) >= 0
end

function M.__String_includes1(text, part)
  return text:find(part, 1, true) ~= nil
end

function M.__String_startsWith(text, part, from)
  from = platform.within(from, #text, 0)
  return text:sub(from + 1, from + #part) == part
end

function M.__String_startsWith1(text, part)
  return text:sub(1, #part) == part
end

function M.__String_endsWith(text, part, to)
  to = platform.within(to, #text, #text)
  return #part <= to and text:sub(to - #part + 1, to) == part
end

function M.__String_concat(text, ...)
  for at = 1, select("#", ...) do text = text .. platform.__String((select(at, ...))) end
  return text
end

function M.__String_repeat(text, count)
  if count <= -1 or count == math.huge then platform.raise(platform.RangeError, "Invalid count value") end
  return text:rep(platform.wholeOr(count))
end

local function padding(text, length, filler)
  filler, length = filler or " ", platform.wholeOr(length, 0) - #text
  return (length <= 0 or filler == "") and "" or filler:rep(math.ceil(length / #filler)):sub(1, length)
end

function M.__String_padStart(text, length, filler)
  return padding(text, length, filler) .. text
end

function M.__String_padEnd(text, length, filler)
  return text .. padding(text, length, filler)
end

M.__String_toUpperCase = string.upper
M.__String_toLowerCase = string.lower
M.__String_toLocaleUpperCase0 = string.upper
M.__String_toLocaleLowerCase0 = string.lower

function M.__String_toString(text)
  return text
end

M.__String_valueOf = M.__String_toString

-- A code up to 255 is that byte.
function M.__String_fromCharCode(...)
  local pieces = { ... }
  for at = 1, #pieces do
    local code = platform.wholeOr(pieces[at]) % 0x10000
    pieces[at] = code < 256 and string.char(code) or platform.utf8Bytes(code)
  end
  return table.concat(pieces)
end

function M.__String_fromCodePoint(...)
  local pieces = { ... }
  for at = 1, #pieces do
    local code = pieces[at]
    if platform.within(code, 0x10ffff) ~= code then platform.raise(platform.RangeError, "Invalid code point") end
    pieces[at] = platform.utf8Bytes(code)
  end
  return table.concat(pieces)
end

return M
