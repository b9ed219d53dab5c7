-- Dates from text, and as text.
local platform = require("platform")
local M = {}

local MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec"
local WEEKDAYS = "SunMonTueWedThuFriSat"

-- The year, the month from 1, the day, and the text after them.
local function readDay(text)
  local day, name, year, rest = text:match("^%a*,? ?(%d%d?) (%a%a%a)%a* (%d%d%d%d)(.*)")
  if not day then name, day, year, rest = text:match("(%a%a%a)%a* (%d%d?),? (%d%d%d%d)(.*)") end
  local month = name and MONTHS:lower():find(name:lower(), 1, true)
  if month and month % 3 == 1 then return year, platform.quotient(month + 2, 3), day, rest end
  month, day, year, rest = text:match("^(%d%d?)/(%d%d?)/(%d%d%d%d)(.*)")
  if month then return year, tonumber(month), day, rest end
  year, rest = text:match("^([+-]%d%d%d%d%d%d)(.*)")
  if not year then year, rest = text:match("^(%d%d%d%d)(.*)") end
  month, day, rest = (rest or "?"):match("^[/-]?(%d?%d?)[/-]?(%d?%d?)(.*)")
  return year, tonumber(month) or 1, day, rest
end

-- ISO 8601, what a Date's own methods and HTTP write, and the usual forms in English.
function M.parseDate(text)
  local year, month, day, clock = readDay(text)
  local hours, minutes, seconds, fraction, zone = clock:match("^,?[T ](%d%d?):(%d%d):?(%d?%d?)%.?(%d*) ?(.*)")
  local half, afterHalf = (zone or ""):upper():match("^([AP])M ?(.*)")
  if half then hours, zone = tonumber(hours) % 12 + (half == "P" and 12 or 0), afterHalf end
  zone = (zone or clock):gsub(" ?%b()$", ""):gsub("^ ?GMT", ""):gsub("^UTC", ""):gsub("^Z$", "")
  local sign, zoneHours, zoneMinutes = (zone == "" and "+0000" or zone):match("^([+-])(%d%d):?(%d%d)$")
  day, hours, minutes, seconds = tonumber(day) or 1, tonumber(hours or 0), tonumber(minutes or 0), tonumber(seconds or 0) or 0
  if not (year and sign) or month < 1 or month > 12 or day < 1 or day > 31 or minutes > 59 or seconds > 59
    or hours * 3600 + minutes * 60 + seconds > 86400 then
    return { 0 / 0 }
  end
  minutes = minutes - (tonumber(zoneHours) * 60 + tonumber(zoneMinutes)) * (sign == "-" and -1 or 1)
  return { tonumber(year), month - 1, day, hours, minutes, seconds, tonumber(((fraction or "") .. "000"):sub(1, 3)) }
end

function M.__Date_toISOString(date)
  local parts = platform.partsOfDate(date) or platform.raise(platform.RangeError, "Invalid time value")
  return (((parts[1] < 0 or parts[1] > 9999) and "%+07d" or "%04d") .. "-%02d-%02dT%02d:%02d:%02d.%03dZ")
    :format(parts[1], parts[2] + 1, parts[3], parts[4], parts[5], parts[6], parts[7])
end

function M.__Date_toJSON(date)
  return platform.partsOfDate(date) and M.__Date_toISOString(date)
end

local function written(date, layout)
  local parts = platform.partsOfDate(date)
  if not parts then return "Invalid Date" end
  local weekday = platform.__Date_getDay(date) * 3
  return (layout:gsub("%%(.)", {
    w = WEEKDAYS:sub(weekday + 1, weekday + 3),
    d = ("%02d"):format(parts[3]),
    m = MONTHS:sub(parts[2] * 3 + 1, parts[2] * 3 + 3),
    y = (parts[1] < 0 and "%05d" or "%04d"):format(parts[1]),
    t = ("%02d:%02d:%02d"):format(parts[4], parts[5], parts[6]),
    D = ("%d/%d/%d"):format(parts[2] + 1, parts[3], parts[1]),
    T = ("%d:%02d:%02d %sM"):format((parts[4] + 11) % 12 + 1, parts[5], parts[6], parts[4] < 12 and "A" or "P"),
  }))
end

function M.__Date_toUTCString(date) return written(date, "%w, %d %m %y %t GMT") end
function M.__Date_toDateString(date) return written(date, "%w %m %d %y") end
function M.__Date_toTimeString(date) return written(date, "%t GMT+0000 (Coordinated Universal Time)") end
function M.__Date_toLocaleString0(date) return written(date, "%D, %T") end
function M.__Date_toLocaleDateString0(date) return written(date, "%D") end
function M.__Date_toLocaleTimeString0(date) return written(date, "%T") end
function M.__Date_toString(date) return written(date, "%w %m %d %y %t GMT+0000 (Coordinated Universal Time)") end

return M
