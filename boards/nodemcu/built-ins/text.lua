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
  local left, nextAt = 0, 0
  text = text:gsub("()%%(.?.?)", function(at, hex)
    local code = tonumber(hex:match("%x%x") or malformed(), 16)
    -- The bytes of a character must be complete, and next to each other.
    if (code >= 0x80 and code < 0xc2) ~= (left > 0) or left > 0 and at ~= nextAt or code > 0xf4 then malformed() end
    left, nextAt = code >= 0xf0 and 3 or code >= 0xe0 and 2 or code >= 0xc2 and 1 or math.max(left - 1, 0), at + 3
    return not kept:find(string.char(code), 1, true) and string.char(code)
  end)
  return left == 0 and text or malformed()
end

function M.__decodeURIComponent(text)
  return percentDecode(text, "")
end

function M.__decodeURI(text)
  return percentDecode(text, ";/?:@&=+$,#")
end

M.__btoa = platform.btoa

function M.__atob(text)
  text = text:gsub("%s", "")
  if #text % 4 == 0 then text = text:gsub("==?$", "") end
  if #text % 4 == 1 or text:find("[^%w+/]") then platform.raiseNamed("InvalidCharacterError", "Invalid Base64") end
  return platform.fromBase64(text)
end

return M
