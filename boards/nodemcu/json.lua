-- JSON, which the stock firmware lacks. Lua has no null, so that is read as nothing.
local platform = require("platform")
local M = {}

local DEEPEST_NESTING = 16

-- The metatable of what was written as an object. An empty table without it is an array.
M.OBJECT = {}

local function escape(byte)
  local at = ('"\\\b\f\n\r\t'):find(byte, 1, true)
  return at and "\\" .. ('"\\bfnrt'):sub(at, at) or ("\\u%04x"):format(byte:byte())
end

-- Nothing for an object.
local function arrayLength(value)
  if getmetatable(value) then return nil end
  local length = 0
  for key in pairs(value) do
    if type(key) ~= "number" then return nil end
    if key > length then length = key end
  end
  return length
end

local function encode(value, depth)
  local kind = type(value)
  if kind == "string" then return '"' .. value:gsub('[%z\1-\31"\\]', escape) .. '"' end
  if kind == "boolean" or (kind == "number" and value * 0 == 0) then return platform.tostring(value) end
  if kind ~= "table" then return "null" end
  if depth > 2 * DEEPEST_NESTING then error("the value is circular, or nested too deep for JSON", 0) end
  if type(value.toJSON) == "function" then return encode(value:toJSON(), depth + 1) end

  local parts, length = {}, arrayLength(value)
  if length then
    for index = 1, length do parts[index] = encode(value[index], depth + 1) end
    return "[" .. table.concat(parts, ",") .. "]"
  end
  for key, item in pairs(value) do
    if type(item) ~= "function" then
      parts[#parts + 1] = encode(platform.tostring(key), depth) .. ":" .. encode(item, depth + 1)
    end
  end
  -- Lua keeps no order of keys, and this way it is at least always the same.
  table.sort(parts)
  return "{" .. table.concat(parts, ",") .. "}"
end

function M.toJson(value)
  return encode(value, 0)
end

local function invalid()
  error("Invalid JSON", 0)
end

local function skipBlanks(text, at)
  return text:match("^[ \t\r\n]*()", at)
end

function M.utf8Bytes(code)
  if code < 0x80 then return string.char(code) end
  local bytes, room = "", 0x40
  while code >= room do
    bytes = string.char(0x80 + code % 0x40) .. bytes
    code, room = math.floor(code / 0x40), math.floor(room / 2)
  end
  return string.char(0x100 - room * 2 + code) .. bytes
end

-- `at` is the backslash. Like the readers below, it returns the value and the place after it.
local function readEscape(text, at)
  local short = ('"\\/bfnrt'):find(text:sub(at + 1, at + 1), 1, true)
  if short then return ('"\\/\b\f\n\r\t'):sub(short, short), at + 2 end
  local code = tonumber(text:match("^u(%x%x%x%x)", at + 1) or invalid(), 16)
  local low = code >= 0xd800 and code < 0xdc00 and text:match("^\\u([dD][c-fC-F]%x%x)", at + 6)
  if low then return M.utf8Bytes(0x10000 + code % 0x400 * 0x400 + tonumber(low, 16) % 0x400), at + 12 end
  return M.utf8Bytes(code >= 0xd800 and code < 0xe000 and 0xfffd or code), at + 6
end

local function readString(text, at)
  local value = ""
  at = text:match('^"()', at) or invalid()
  while true do
    local stop = text:find('[%z\1-\31"\\]', at) or invalid()
    value = value .. text:sub(at, stop - 1)
    if text:byte(stop) == 34 then return value, stop + 1 end
    if text:byte(stop) < 32 then invalid() end
    local bytes
    bytes, at = readEscape(text, stop)
    value = value .. bytes
  end
end

local function readScalar(text, at)
  local word = text:match("^[%w.+-]*", at)
  if word == "null" then return nil, at + 4 end
  if word == "true" or word == "false" then return word == "true", at + #word end
  local rest = word:match("^%-?0(.*)") or word:match("^%-?%d+(.*)") or invalid()
  if rest:gsub("^%.%d+", ""):gsub("^[eE][+-]?%d+$", "") ~= "" then invalid() end
  return tonumber(word), at + #word
end

local function readValue(text, at, depth)
  at = skipBlanks(text, at)
  local first = text:sub(at, at)
  if first == '"' then return readString(text, at) end
  if first ~= "{" and first ~= "[" then return readScalar(text, at) end
  if depth >= DEEPEST_NESTING then invalid() end

  local isObject = first == "{"
  local result, key, closer = isObject and setmetatable({}, M.OBJECT) or {}, 0, isObject and "}" or "]"
  local inside = skipBlanks(text, at + 1)
  if text:sub(inside, inside) == closer then return result, inside + 1 end
  repeat
    if isObject then
      key, at = readString(text, skipBlanks(text, at + 1))
      at = skipBlanks(text, at)
      -- The other engines must refuse that key.
      if text:sub(at, at) ~= ":" or key == "__proto__" then invalid() end
    else
      key = key + 1
    end
    result[key], at = readValue(text, at + 1, depth + 1)
    at = skipBlanks(text, at)
  until text:sub(at, at) ~= ","
  if text:sub(at, at) ~= closer then invalid() end
  return result, at + 1
end

function M.parseJson(text)
  local value, at = readValue(text, 1, 0)
  if skipBlanks(text, at) <= #text then invalid() end
  return value
end

return M
