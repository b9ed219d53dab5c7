-- Object's functions.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

local function indexOf(key)
  return (key == "0" or #key < 10 and key:find("^[1-9]%d*$")) and tonumber(key) or math.huge
end

-- Whole numbers are first, as in JavaScript. Lua keeps no order for the rest, and this way it is always the same.
local function comesFirst(a, b)
  local first, second = indexOf(a[1]), indexOf(b[1])
  return first < second or (first == second and a[1] < b[1])
end

function M.__Object_entries(object)
  if type(object) == "string" then object = platform.__String_split(object, "") end
  local entries, isArray = {}, platform.__Array_isArray(object)
  for key, value in pairs(platform.ownFields(object)) do
    if type(key) == "number" or not isArray and type(key) ~= "table" then
      entries[#entries + 1] = { platform.tostring(isArray and key - 1 or key), value }
    end
  end
  table.sort(entries, comesFirst)
  return entries
end

local function column(rows, at)
  for row = 1, #rows do rows[row] = rows[row][at] end
  return rows
end

function M.__Object_keys(object)
  return column(M.__Object_entries(object), 1)
end

function M.__Object_values(object)
  return column(M.__Object_entries(object), 2)
end

function M.__Object_fromEntries(entries)
  local object = platform.newObject()
  for _, entry in helpers.__TS__Iterator(entries) do object[platform.tostring(entry[1])] = entry[2] end
  return object
end

function M.__Object_assign(target, ...)
  for at = 1, select("#", ...) do
    local source = select(at, ...)
    for key, value in pairs(type(source) == "table" and platform.ownFields(source) or {}) do target[key] = value end
  end
  return target
end

function M.__Object_hasOwn(object, key)
  if type(object) ~= "table" then return false end
  if platform.__Array_isArray(object) then return key == "length" or object[(tonumber(key) or -1) + 1] ~= nil end
  return rawget(object, key) ~= nil or rawget(object, platform.tostring(key)) ~= nil
end

M.__Object_hasOwnProperty = M.__Object_hasOwn

function M.__Object_is(a, b)
  return platform.isSame(a, b) and (a ~= 0 or 1 / a == 1 / b)
end

function M.__Object_create1(prototype)
  return setmetatable({}, prototype and { __index = prototype } or platform.OBJECT)
end

local function clone(value, copies)
  if type(value) == "function" then platform.raiseNamed("DataCloneError", "A function could not be cloned.") end
  if type(value) ~= "table" then return value end
  if copies[value] then return copies[value] end
  local copy = getmetatable(value) and platform.newObject() or {}
  copies[value] = copy
  -- Those of the built-in classes keep their class.
  if type(value.____copy) == "function" then
    copies[value] = value:____copy(function(item) return clone(item, copies) end)
  else
    for key, item in pairs(platform.ownFields(value)) do copy[key] = clone(item, copies) end
  end
  return copies[value]
end

function M.__structuredClone1(value)
  return clone(value, {})
end

return M
