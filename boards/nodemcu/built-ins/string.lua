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

-- The bytes of the white space that starts there, in UTF-8.
local function blankAt(text, at)
  return text:match("^%s", at) or text:match("^\194\160", at) or text:match("^\239\187\191", at)
    or text:match("^\226\128[\128-\138\168\169\175]", at) or text:match("^\227\128\128", at)
    or text:match("^\225\154\128", at) or text:match("^\226\129\159", at) or ""
end

function M.__String_trimStart(text)
  local at = 1
  repeat
    local size = #blankAt(text, at)
    at = at + size
  until size == 0
  return text:sub(at)
end

function M.__String_trimEnd(text)
  local last, size = #text, 1
  while size <= 3 and size <= last do
    if #blankAt(text, last - size + 1) == size then last, size = last - size, 1 else size = size + 1 end
  end
  return text:sub(1, last)
end

function M.__String_trim(text)
  return M.__String_trimEnd(M.__String_trimStart(text))
end

M.__String_toUpperCase = string.upper
M.__String_toLowerCase = string.lower

function M.__String_toString(text)
  return text
end

M.__String_valueOf = M.__String_toString

function M.__String_split(text, separator, limit)
  limit = limit and limit >= 0 and platform.wholeOr(limit) or #text + 1
  local parts, at = {}, 1
  while #parts < limit and (separator ~= "" or at <= #text) do
    local start = separator == "" and at + 1 or separator and text:find(separator, at, true)
    parts[#parts + 1] = text:sub(at, (start or 0) - 1)
    if not start then break end
    at = start + #separator
  end
  return parts
end

local function replacementAt(text, part, at, replacement)
  if type(replacement) == "function" then return platform.__String(replacement(nil, part, at - 1, text)) end
  return (platform.tostring(replacement):gsub("%$([$&`'])", function(sign)
    return sign == "$" and sign or sign == "&" and part or sign == "`" and text:sub(1, at - 1) or text:sub(at + #part)
  end))
end

function M.__String_replace(text, part, replacement)
  local at = text:find(part, 1, true)
  return at and text:sub(1, at - 1) .. replacementAt(text, part, at, replacement) .. text:sub(at + #part) or text
end

function M.__String_replaceAll(text, part, replacement)
  local pieces, done = {}, 0
  local at = text:find(part, 1, true)
  while at do
    pieces[#pieces + 1] = text:sub(done + 1, at - 1) .. replacementAt(text, part, at, replacement)
    done = at + #part - 1
    at = at <= #text and text:find(part, at + math.max(#part, 1), true)
  end
  return table.concat(pieces) .. text:sub(done + 1)
end

-- Unicode's default order for ASCII. Other bytes come after it.
local COLLATION = "\t\n\v\f\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz"

local function sortKey(text)
  return (text:lower():gsub(".", function(byte)
    local rank = COLLATION:find(byte, 1, true)
    return rank and string.char(rank)
  end))
end

function M.__String_localeCompare1(a, b)
  if a == b then return 0 end
  local first, second = sortKey(a), sortKey(b)
  -- Where only the case differs, the small letter is first.
  if first == second then first, second = b, a end
  return first < second and -1 or 1
end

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
