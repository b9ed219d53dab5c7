-- The byte primitives of firmware/platform.ts for Lua 5.1 and 5.3. Strings cannot be changed, so a
-- buffer is a record whose string is replaced; it never grows beyond what the parser stores.
local M = {}

function M.createBuffer()
  return { text = "" }
end

function M.store(buffer, at, text, from, to)
  buffer.text = buffer.text:sub(1, at) .. text:sub(from + 1, to) .. buffer.text:sub(at + to - from + 1)
end

function M.move(buffer, at, from, to)
  M.store(buffer, at, buffer.text, from, to)
end

function M.byteAt(buffer, at)
  return buffer.text:byte(at + 1)
end

function M.textAt(buffer, from, to)
  return buffer.text:sub(from + 1, to)
end

function M.numberAt(buffer, from, to)
  return tonumber(M.textAt(buffer, from, to))
end

function M.holds(buffer, length, text)
  return #text == length and buffer.text:sub(1, length) == text
end

local function unescape(hex)
  local byte = string.char(tonumber(hex, 16))
  return byte:find("%p") and "%" .. byte or byte
end

-- Outside a class, Lua takes "-" for a quantifier.
local function escapeDashes(plain, class)
  return plain:gsub("%-", "%%-") .. class
end

local function firstMatch(text, pattern)
  local first
  for alternative in pattern:gmatch("[^|]+") do
    local at = text:find((alternative:gsub("([^[]*)(%[?[^]]*)", escapeDashes):gsub("\\x(%x%x)", unescape)))
    if at and not (first and first < at) then first = at end
  end
  return first
end

function M.search(buffer, from, to, pattern, flag)
  local text = M.textAt(buffer, from, to)
  local at = firstMatch(flag and text:lower() or text, pattern)
  return at and from + at - 1 or -1
end

function M.matches(text, pattern)
  return firstMatch(text, pattern) ~= nil
end

M.toNumber = tonumber

return M
