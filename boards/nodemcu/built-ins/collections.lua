-- Map and Set. Their entries form a ring, in the order in which they were added.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

-- Keys that no app can name: of a collection's state, and for the two values that Lua takes for no key.
local RING = {}
local NOTHING = {}
local NOT_A_NUMBER = {}

local function slotOf(key)
  return key == nil and NOTHING or key ~= key and NOT_A_NUMBER or key
end

local function put(self, key, value)
  local ring = self[RING]
  local entry = ring.entries[slotOf(key)]
  if not entry then
    entry = { key = key, before = ring.before, after = ring }
    ring.before.after = entry
    ring.before, ring.entries[slotOf(key)], self.size = entry, entry, self.size + 1
  end
  entry.value = value
  return self
end

local function remove(self, key)
  local entries = self[RING].entries
  local entry = entries[slotOf(key)]
  if not entry then return false end
  entry.before.after, entry.after.before = entry.after, entry.before
  entry.after, entries[slotOf(key)], self.size = nil, nil, self.size - 1
  return true
end

-- From an entry that has been deleted meanwhile, it goes back to one that is still there.
local function walk(self)
  local ring = self[RING]
  local entry = ring
  return function()
    while entry and not entry.after do entry = entry.before end
    entry = entry and entry.after ~= ring and entry.after or nil
    return entry
  end
end

local function iterating(field)
  return function(self)
    local step = walk(self)
    return platform.iteratorOf(function()
      local entry = step()
      if entry and field then return true, entry[field] end
      return entry, entry and { entry.key, entry.value }
    end)
  end
end

local function collection(name, addItem, iterated)
  local class = helpers.__TS__Class()
  local methods = class.prototype
  class.name, methods.delete, methods.toJSON = name, remove, platform.newObject
  methods.keys, methods.values, methods.entries = iterating("key"), iterating("value"), iterating()
  methods[helpers.Symbol.iterator] = methods[iterated]
  function methods:____constructor(items)
    local ring = { entries = {} }
    ring.before, ring.after, self[RING], self.size = ring, ring, ring, 0
    for _, item in helpers.__TS__Iterator(items or {}) do addItem(self, item) end
  end
  function methods:has(key)
    return self[RING].entries[slotOf(key)] ~= nil
  end
  function methods:clear()
    for entry in walk(self) do remove(self, entry.key) end
  end
  function methods:forEach(visit)
    for entry in walk(self) do visit(nil, entry.value, entry.key, self) end
  end
  function methods:____copy(clone)
    local copy = helpers.__TS__New(class)
    for entry in walk(self) do put(copy, clone(entry.key), clone(entry.value)) end
    return copy
  end
  return class
end

M.Map = collection("Map", function(self, entry) self:set(entry[1], entry[2]) end, "entries")
M.Map.prototype.set = put
M.Map.prototype.get = function(self, key)
  local entry = self[RING].entries[slotOf(key)]
  return entry and entry.value
end

M.Set = collection("Set", function(self, item) self:add(item) end, "values")
M.Set.prototype.add = function(self, item) return put(self, item, item) end

return M
