-- Values as text, and the global functions on text.
local platform = require("platform")
local M = {}

function M.__String(value)
  if type(value) ~= "table" then return platform.tostring(value) end
  if type(value.toString) == "function" then return M.__String(value:toString()) end
  local class = getmetatable(value)
  if class and class.__tostring then return tostring(value) end
  return platform.__Array_isArray(value) and platform.__Array_join(value) or "[object Object]"
end

function M.__String0()
  return ""
end

M.__Object_toString = M.__String

local function percentEncode(text, pattern)
  return (platform.tostring(text):gsub(pattern, function(byte) return ("%%%02X"):format(byte:byte()) end))
end

function M.__encodeURIComponent(text)
  return percentEncode(text, "[^%w_.!~*'()-]")
end

function M.__encodeURI(text)
  return percentEncode(text, "[^%w_.!~*'();/?:@&=+$,#-]")
end

local function malformed()
  platform.raise(platform.URIError, "URI malformed")
end

local function percentDecode(text, kept)
  return (text:gsub("%%(.?.?)", function(hex)
    local byte = string.char(tonumber(hex:match("%x%x") or malformed(), 16))
    return not kept:find(byte, 1, true) and byte
  end))
end

function M.__decodeURIComponent(text)
  return percentDecode(text, "")
end

function M.__decodeURI(text)
  return percentDecode(text, ";/?:@&=+$,#")
end

M.__btoa = platform.btoa
M.__atob = platform.atob

return M
