-- An app's JSON, on top of the firmware's.
local platform = require("platform")
local M = {}

function M.__JSON_parse1(text)
  local ok, value = pcall(platform.parseJson, platform.tostring(text))
  if not ok then platform.raise(platform.SyntaxError, value) end
  return value
end

-- Calls `visit` with each key as Lua has it and as JavaScript does.
local function eachKey(value, visit)
  local isArray = platform.__Array_isArray(value)
  for _, name in ipairs(platform.__Object_keys(value)) do
    visit(isArray and tonumber(name) + 1 or value[name] == nil and tonumber(name) or name, name)
  end
end

local function revive(holder, name, value, reviver)
  if type(value) == "table" then
    eachKey(value, function(key, inner) value[key] = revive(value, inner, value[key], reviver) end)
  end
  return (reviver(holder, name, value))
end

function M.__JSON_parse(text, reviver)
  local value = M.__JSON_parse1(text)
  if not reviver then return value end
  return revive({ [""] = value }, "", value, reviver)
end

local function circular()
  platform.raise(platform.TypeError, "The value is circular, or nested too deep for JSON")
end

function M.__JSON_stringify1(value)
  if value == nil or type(value) == "function" then return nil end
  local ok, text = pcall(platform.toJson, value)
  if ok then return text end
  if type(text) == "string" and text:find("circular") then circular() end
  error(text, 0)
end

-- For a value that the types say may be null, rather than undefined.
function M.__orNull(text)
  return text or "null"
end

local function replaced(holder, name, value, replacer, depth)
  if depth > 32 then circular() end
  if type(value) == "table" and type(value.toJSON) == "function" and value.toJSON ~= platform.withNulls then
    value = value:toJSON(name)
  end
  if type(replacer) == "function" then value = replacer(holder, name, value) end
  if type(value) ~= "table" then return value end
  local isArray = platform.__Array_isArray(value)
  local copy = isArray and {} or platform.newObject()
  eachKey(value, function(key, inner)
    if isArray or type(replacer) == "function" or replacer[inner] then
      copy[key] = replaced(value, inner, value[key], replacer, depth + 1)
    end
  end)
  return isArray and platform.__sized(copy, platform.lengthOf(value)) or copy
end

local function indented(text, gap)
  local depth, isQuoted, escapedAt = 0, false, 0
  return (text:gsub('()([\\"%[%]{},:])', function(at, sign)
    if at == escapedAt then return end
    if sign == "\\" then escapedAt = at + 1 end
    if sign == '"' then isQuoted = not isQuoted end
    if isQuoted or sign == '"' then return end
    if sign == ":" then return ": " end
    if sign == "]" or sign == "}" then
      depth = depth - 1
      return text:find("^[%[{]", at - 1) and sign or "\n" .. gap:rep(depth) .. sign
    end
    if sign ~= "," then depth = depth + 1 end
    return text:find("^[%]}]", at + 1) and sign or sign .. "\n" .. gap:rep(depth)
  end))
end

function M.__JSON_stringify(value, replacer, gap)
  if type(replacer) == "table" then
    local names = {}
    for _, name in ipairs(replacer) do names[platform.tostring(name)] = true end
    replacer = names
  end
  if replacer then value = replaced({ [""] = value }, "", value, replacer, 0) end
  local text = M.__JSON_stringify1(value)
  gap = type(gap) == "number" and (" "):rep(platform.within(gap, 10)) or (gap or ""):sub(1, 10)
  return text and gap ~= "" and indented(text, gap) or text
end

return M
