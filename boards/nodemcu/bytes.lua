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
  return M.toNumber(M.textAt(buffer, from, to))
end

function M.holdsAt(buffer, at, text)
  return buffer.text:sub(at + 1, at + #text) == text
end

function M.toNumber(digits)
  return tonumber(digits)
end

-- The byte at `at`, which may be written as \xNN, and the place after it.
local function byteOf(pattern, at)
  local hex = pattern:match("^\\x(%x%x)", at)
  if hex then return string.char(tonumber(hex, 16)), at + 4 end
  return pattern:sub(at, at), at + 1
end

local function literal(byte)
  return byte:find("%p") and "%" .. byte or byte
end

-- An escaped byte cannot be the end of a range in Lua, so such an end is split off.
local function range(first, last)
  if first > last then return "" end
  if first:find("[%]%%^-]") then return "%" .. first .. range(string.char(first:byte() + 1), last) end
  if last:find("[%]%%-]") then return "%" .. last .. range(first, string.char(last:byte() - 1)) end
  return first .. "-" .. last
end

local function translateClass(class)
  local result = class:match("^%^") or ""
  local at = #result + 1
  while at <= #class do
    local first, last
    first, at = byteOf(class, at)
    if class:find("^%-.", at) then last, at = byteOf(class, at + 1) end
    result = result .. (last and range(first, last) or literal(first))
  end
  return "[" .. result .. "]"
end

local function translate(alternative)
  local result, at = "", 1
  while at <= #alternative do
    local class, syntax = alternative:match("^%[([^%]]*)", at), alternative:match("^[%^$.*+]", at)
    local item
    if class then
      item, at = translateClass(class), at + #class + 2
    elseif syntax then
      item, at = syntax, at + 1
    else
      item, at = byteOf(alternative, at)
      item = literal(item)
    end
    result = result .. item
  end
  return result
end

-- Weak, so that it holds only memory that nothing else wants.
local translated = setmetatable({}, { __mode = "v" })

local function firstMatch(text, pattern)
  local alternatives = translated[pattern]
  if not alternatives then
    alternatives = {}
    for alternative in pattern:gmatch("[^|]+") do alternatives[#alternatives + 1] = translate(alternative) end
    translated[pattern] = alternatives
  end
  local first
  for index = 1, #alternatives do
    local at = text:find(alternatives[index])
    if at and not (first and first < at) then first = at end
  end
  return first
end

function M.search(buffer, from, to, pattern, flag)
  local text = M.textAt(buffer, from, to)
  local at = firstMatch(flag and text:lower() or text, pattern)
  return at and from + at - 1 or -1
end

function M.matches(text, pattern, flag)
  return firstMatch(flag and text:lower() or text, pattern) ~= nil
end

return M
