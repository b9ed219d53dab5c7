-- What makes Lua behave as TypeScript's author expects. The linker puts these in the place of globals, and of
-- typescript-to-lua's own helpers, of the same name.
local platform = require("platform")
local M = {}

M.tostring = platform.plainText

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

local function logValues(...)
  local texts = {}
  for at = 1, select("#", ...) do texts[at] = M.tostring((select(at, ...))) end
  print(table.concat(texts, " "))
end

M.console = { log = logValues, info = logValues, warn = logValues, error = logValues }

function M.atob(text)
  return platform.fromBase64(text)
end

function M.btoa(text)
  return platform.toBase64(text)
end

local function shownFields(problem)
  local fields = M.__object({})
  for key, value in pairs(problem) do fields[key] = value end
  fields.message, fields.cause = nil, nil
  return fields
end

-- typescript-to-lua's own errors need debug.getinfo, which NodeMCU lacks.
local function errorClass(name, parent)
  local class = { name = name, ____super = parent }
  class.prototype = { constructor = class, name = name }
  class.prototype.__index = class.prototype
  class.prototype.____constructor = function(self, message) self.message = M.tostring(message or "") end
  class.prototype.toJSON = shownFields
  class.prototype.__tostring = function(self) return self.name .. ": " .. self.message end
  return class
end

M.Error = errorClass("Error")
M.RangeError = errorClass("RangeError", M.Error)
M.ReferenceError = errorClass("ReferenceError", M.Error)
M.SyntaxError = errorClass("SyntaxError", M.Error)
M.TypeError = errorClass("TypeError", M.Error)
M.URIError = errorClass("URIError", M.Error)

return M
