-- Methods that are taken off a built-in, as in `Array.prototype.slice.call(like)`. Their receiver may be of any kind.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

function M.__onText(method)
  return function(this, ...) return method(platform.__String(this), ...) end
end

function M.__onList(method, isChanging)
  return function(this, ...)
    if platform.__Array_isArray(this) then return method(this, ...) end
    local list = platform.__Array_from(this)
    local before, result = platform.lengthOf(list), method(list, ...)
    if isChanging then
      for at = 1, math.max(before, platform.lengthOf(list)) do this[platform.tostring(at - 1)] = list[at] end
      this.length = platform.lengthOf(list)
    end
    return result == list and this or result
  end
end

local TYPED = { [0] = "Uint8Clamped", "Uint8", "Uint16", [4] = "Uint32", [-1] = "Int8", [-2] = "Int16", [-4] = "Int32" }

local function classOf(value)
  local class = type(value) == "table" and getmetatable(value)
  if not class then return platform.__Array_isArray(value) and "Array" end
  if value.BYTES_PER_ELEMENT then return (TYPED[value.kind] or "Float32") .. "Array" end
  if helpers.__TS__InstanceOf(class, platform.Error) then return "Error" end
  if class.__sub or class.____replace then return class.__sub and "Date" or "RegExp" end
  return value[helpers.Symbol.toStringTag] or class.____copy and class.constructor and class.constructor.name
end

-- `Object.prototype.toString`.
function M.__classText(value)
  return "[object " .. (classOf(value) or platform.__typeOf(value):gsub("^.", string.upper)) .. "]"
end

return M
