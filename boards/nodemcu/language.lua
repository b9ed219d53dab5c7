-- What makes Lua behave as TypeScript's author expects. The linker puts these in the place of globals, and of
-- typescript-to-lua's own helpers, of the same name.
local platform = require("platform")
local M = {}

-- Lua 5.3 writes 4 / 2 as 2.0, and 5.1 writes 15 digits with an exponent.
function M.tostring(value)
  if value == nil then return "undefined" end
  if value ~= value then return "NaN" end
  if type(value) ~= "number" or value % 1 ~= 0 or math.abs(value) >= 1e21 then return tostring(value) end
  return value == 0 and "0" or tostring(value):match("^%-?%d+$") or ("%.0f"):format(value)
end

-- For a value that is tested. In Lua, 0 and "" are true.
function M.__truthy(value)
  if value == 0 or value == "" or value ~= value then return false end
  return value
end

function M.__object(fields)
  return setmetatable(fields, platform.OBJECT)
end

function M.setTimeout(run, ms)
  return platform.after(ms or 0, run)
end

function M.setInterval(run, ms)
  return platform.every(ms or 0, run)
end

function M.clearTimeout(timer)
  if timer then platform.cancel(timer) end
end

M.clearInterval = M.clearTimeout

M.JSON = {
  parse = function(_, text) return platform.parseJson(text) end,
  stringify = function(_, value) return platform.toJson(value) end,
}

local function logValues(...)
  local texts = {}
  for at = 1, select("#", ...) do texts[at] = M.tostring((select(at, ...))) end
  print(table.concat(texts, " "))
end

M.console = { log = logValues, info = logValues, warn = logValues, error = logValues }

function M.decodeURIComponent(_, text)
  return (text:gsub("%%(.?.?)", function(hex) return string.char(tonumber(hex:match("%x%x") or error("bad percent-encoding", 0), 16)) end))
end

function M.encodeURIComponent(_, text)
  return (M.tostring(text):gsub("[^%w_.!~*'()-]", function(byte) return ("%%%02X"):format(byte:byte()) end))
end

function M.atob(text)
  return platform.fromBase64(text)
end

function M.btoa(text)
  return platform.toBase64(text)
end

-- typescript-to-lua's own errors need debug.getinfo, which NodeMCU lacks.
local function errorClass(name, parent)
  local class = { name = name, ____super = parent }
  class.prototype = { constructor = class, name = name }
  class.prototype.__index = class.prototype
  class.prototype.____constructor = function(self, message) self.message = message or "" end
  class.prototype.__tostring = function(self) return self.name .. ": " .. self.message end
  return class
end

M.Error = errorClass("Error")
M.RangeError = errorClass("RangeError", M.Error)
M.SyntaxError = errorClass("SyntaxError", M.Error)
M.TypeError = errorClass("TypeError", M.Error)

return M
