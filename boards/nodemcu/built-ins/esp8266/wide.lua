-- The built-ins whose numbers need more than an ESP32's 32 bits.
local platform = require("platform")
local M = {}

M.__Math_fround = platform.roundedToFloat
M.__Date_getTime = platform.epochMsOf
M.__Date_valueOf = platform.epochMsOf
M.__Date_fromNumber = platform.dateOf

function M.__Date_setTime(date, ms)
  return platform.epochMsOf(platform.setEpochMs(date, ms))
end

function M.__Date_parse(text)
  return platform.epochMsOf(platform.dateOfText(text))
end

function M.__Date_UTC(...)
  return platform.epochMsOf(platform.dateOfParts(...))
end

function M.__Uint32Array_new(...)
  return platform.typedArray(4, ...)
end

function M.__DataView_getUint32(view, at, isLittle)
  return platform.readView(view, at, 4, isLittle)
end

return M
