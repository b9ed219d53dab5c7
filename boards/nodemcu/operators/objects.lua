-- An app's accessors, and what its classes need beside typescript-to-lua's helpers.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

function M.__constructBase(class, instance, ...)
  class.____super.prototype.____constructor(instance, ...)
end

-- The accessor or the value of that key, in the object or in a class that it extends.
local function find(owner, key)
  while owner do
    local accessor = (rawget(getmetatable(owner) or {}, "ownAccessors") or {})[key]
    if accessor or rawget(owner, key) ~= nil then return accessor, rawget(owner, key) end
    owner = rawget(owner, "____super")
  end
end

function M.__inherited(instance, base, key)
  if not rawget(base, "prototype") then return helpers.__TS__DescriptorGet(instance, base, key) end
  local accessor, value = find(base, key)
  if accessor then return accessor.get and accessor.get(instance) end
  return value
end

function M.__setInherited(instance, base, key, value)
  helpers.__TS__DescriptorSet(instance, base, key, value)
end

-- `kind` is "get" or "set". The owner is a prototype, or a class for a static one.
function M.__classAccessor(owner, key, kind, run)
  if rawget(owner, "prototype") then return M.__ownAccessor(owner, key, kind, run) end
  local known = (rawget(owner, "_descriptors") or {})[key] or {}
  local descriptor = { get = known.get, set = known.set }
  descriptor[kind] = run
  helpers.__TS__SetDescriptor(owner, key, descriptor, true)
end

-- The object's fields as they are now, with what its getters give.
function M.ownFields(object)
  if type(object) ~= "table" then return {} end
  local class = getmetatable(object)
  if class and helpers.__TS__InstanceOf(class, platform.Error) then return platform.Error.prototype.toJSON(object) end
  -- The fields of a built-in class are its own business.
  if class and (object.____copy or object.toJSON == platform.newObject) then
    return object.BYTES_PER_ELEMENT and object:toJSON() or platform.newObject()
  end
  local accessors = rawget(getmetatable(object) or {}, "ownAccessors")
  if not accessors then return object end
  local fields = platform.newObject()
  for key, value in pairs(object) do fields[key] = value end
  for key in pairs(accessors) do fields[key] = object[key] end
  return fields
end

local function read(owner, key)
  local accessor, value = find(owner, key)
  if accessor then return accessor.get and accessor.get(owner) end
  if value == nil and key == "toJSON" then return M.ownFields end
  return value
end

local function write(owner, key, value)
  local accessor = find(owner, key)
  if not accessor then return rawset(owner, key, value) end
  if not accessor.set then platform.raise(platform.TypeError, key .. " has only a getter") end
  accessor.set(owner, value)
end

local function accessorsOf(owner)
  local accessors = rawget(getmetatable(owner) or {}, "ownAccessors") or {}
  setmetatable(owner, { ownAccessors = accessors, __index = read, __newindex = write })
  return accessors
end

function M.__ownAccessor(owner, key, kind, run)
  local accessors = accessorsOf(owner)
  rawset(owner, key, nil)
  accessors[key] = accessors[key] or {}
  accessors[key][kind] = run
end

function M.__newError(class, message, options)
  local problem = helpers.__TS__New(class, message)
  problem.cause = options and options.cause
  return problem
end

-- Lua's own faults are thrown as text.
function M.__caught(thrown)
  if type(thrown) ~= "string" then return thrown end
  local class = (thrown:find("attempt to %a+ .*a %a+ value") or thrown:find("attempt to compare %a+ ") or
    thrown:find("bad argument #%d") or thrown:find("table index is nil")) and platform.TypeError or
    thrown:find("stack overflow") and platform.RangeError
  return class and helpers.__TS__New(class, thrown) or thrown
end

return M
