-- An app's members and keys. An array has numbers for keys, from 1, and any other object has strings.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

-- The key of an object's private fields. They are behind a function, which JSON leaves out.
local PRIVATE = {}

function M.isSymbol(value)
  return getmetatable(value) == getmetatable(helpers.Symbol.iterator)
end

function M.__key(key)
  if type(key) ~= "table" then return platform.tostring(key) end
  return M.isSymbol(key) and key or platform.__String(key)
end

local function indexIn(key)
  if type(key) == "string" and (key == "0" or key:find("^[1-9]%d*$")) then key = tonumber(key) end
  return type(key) == "number" and key >= 0 and key % 1 == 0 and key
end

function M.__charOf(text, at)
  at = indexIn(at)
  if at and at < #text then return text:sub(at + 1, at + 1) end
  return nil
end

-- The key as Lua has it.
function M.slotOf(owner, key)
  local at = indexIn(key)
  return at and platform.__Array_isArray(owner) and at + 1 or M.__key(key)
end

function M.__get(owner, key)
  local kind = type(owner)
  if key == "length" and (kind == "string" or platform.__Array_isArray(owner)) then
    return kind == "string" and #owner or platform.lengthOf(owner)
  end
  if kind == "string" then return M.__charOf(owner, key) end
  if kind == "number" or kind == "boolean" or kind == "function" then return nil end
  return owner[M.slotOf(owner, key)]
end

function M.__set(owner, key, value)
  if key == "length" and platform.__Array_isArray(owner) then return platform.__setLength(owner, value) end
  if indexIn(key) and platform.__Array_isArray(owner) then return platform.__setItem(owner, indexIn(key) + 1, value) end
  owner[M.slotOf(owner, key)] = value
end

function M.__has(key, owner)
  if not platform.__isObject(owner) then platform.raise(platform.TypeError, "The right side of 'in' is no object") end
  local class = getmetatable(owner)
  while class do
    if (rawget(class, "_descriptors") or {})[M.__key(key)] then return true end
    class = getmetatable(class)
  end
  return M.__get(owner, key) ~= nil
end

function M.__delete(owner, key)
  local accessors = rawget(getmetatable(owner) or {}, "ownAccessors")
  if accessors then accessors[M.__key(key)] = nil end
  local length = platform.__Array_isArray(owner) and indexIn(key) and platform.lengthOf(owner)
  rawset(owner, M.slotOf(owner, key), nil)
  if length then platform.__sized(owner, length, true) end
  return true
end

function M.__private(owner)
  local reveal = rawget(owner, PRIVATE)
  if reveal then return reveal() end
  local fields = {}
  rawset(owner, PRIVATE, function() return fields end)
  return fields
end

function M.__hasPrivate(key, owner)
  return owner[key] ~= nil or rawget(owner, PRIVATE) ~= nil and M.__private(owner)[key] ~= nil
end

function M.__spreadInto(target, source)
  if type(source) ~= "table" and type(source) ~= "string" then return target end
  local isList = type(source) == "string" or platform.__Array_isArray(source)
  for key, value in pairs(isList and platform.__itemsOf(source) or platform.ownFields(source)) do
    if key ~= PRIVATE and (not isList or type(key) == "number") then
      target[isList and platform.tostring(key - 1) or key] = value
    end
  end
  return target
end

function M.__without(source, keys)
  local rest = M.__spreadInto(platform.newObject(), source)
  for at = 1, #keys do rest[keys[at]] = nil end
  return rest
end

return M
