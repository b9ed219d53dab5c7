-- Date, in UTC. It keeps the day since 1970 apart from the milliseconds into it, so that both fit in 32 bits.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

local DAY_MS = 86400000
local LAST_DAY = 100000000
-- A key that no app can name, for `{ day, ms }`. An invalid date has none.
local TIME = {}

-- The month counts from 0, and may be out of range.
local function firstDayOf(year, month)
  local quotient = platform.quotient
  -- In a year that starts with March, the leap day is last.
  year, month = year + quotient(month - 2, 12), (month - 2) % 12
  return year * 365 + quotient(year, 4) - quotient(year, 100) + quotient(year, 400) + quotient(153 * month + 2, 5) - 719468
end

-- Year, month, day, hours, minutes, seconds and milliseconds.
function M.partsOfDate(date)
  if not date[TIME] then return nil end
  local quotient, day, ms = platform.quotient, date[TIME][1], date[TIME][2]
  local year, month = 1968 + math.floor(day / 365.2425), 0
  while firstDayOf(year + 1, 0) <= day do year = year + 1 end
  while firstDayOf(year, month + 1) <= day do month = month + 1 end
  return {
    year, month, day - firstDayOf(year, month) + 1,
    quotient(ms, 3600000), quotient(ms, 60000) % 60, quotient(ms, 1000) % 60, ms % 1000,
  }
end

local function setParts(date, parts)
  date[TIME] = nil
  for at = 1, 7 do
    local part = parts[at] or (at == 3 and 1 or 0)
    if part * 0 ~= 0 then return date end
    parts[at] = platform.__Math_trunc(part)
  end
  if math.abs(parts[1]) > 300000 then return date end
  local day, ms = firstDayOf(parts[1], parts[2]) + parts[3] - 1, 0
  for at, unit in ipairs({ 3600000, 60000, 1000, 1 }) do
    local inDay = platform.quotient(DAY_MS, unit)
    day, ms = day + platform.quotient(parts[at + 3], inDay), ms + parts[at + 3] % inDay * unit
  end
  day, ms = day + platform.quotient(ms, DAY_MS), ms % DAY_MS
  if day >= -LAST_DAY and (day < LAST_DAY or day == LAST_DAY and ms == 0) then date[TIME] = { day, ms } end
  return date
end

function M.setEpochMs(date, ms)
  return setParts(date, { 1970, 0, 1, 0, 0, 0, ms })
end

function M.dayAndMsOf(date)
  if not date[TIME] then return 0 / 0, 0 / 0 end
  return date[TIME][1], date[TIME][2]
end

function M.epochMsOf(date)
  local day, ms = M.dayAndMsOf(date)
  return (day + 0.0) * DAY_MS + ms
end

local function blank()
  return setmetatable({}, M.Date.prototype)
end

function M.dateOfText(text)
  return setParts(blank(), platform.parseDate(text))
end

function M.dateOfParts(year, ...)
  return setParts(blank(), { year > -1 and year < 100 and 1900 + platform.__Math_trunc(year) or year, ... })
end

local function copyOf(date)
  local copy = blank()
  copy[TIME] = date[TIME]
  return copy
end

function M.dateOf(value)
  if type(value) == "table" then return copyOf(value) end
  return type(value) == "string" and M.dateOfText(value) or M.setEpochMs(blank(), value or 0 / 0)
end

function M.__Date_getDay(date)
  return date[TIME] and (date[TIME][1] + 4) % 7 or 0 / 0
end

local function getPart(date, at)
  return date[TIME] and M.partsOfDate(date)[at] or 0 / 0
end

function M.__Date_getFullYear(date) return getPart(date, 1) end
function M.__Date_getMonth(date) return getPart(date, 2) end
function M.__Date_getDate(date) return getPart(date, 3) end
function M.__Date_getHours(date) return getPart(date, 4) end
function M.__Date_getMinutes(date) return getPart(date, 5) end
function M.__Date_getSeconds(date) return getPart(date, 6) end
function M.__Date_getMilliseconds(date) return getPart(date, 7) end
function M.__Date_getTimezoneOffset(date) return getPart(date, 7) * 0 end

local function setFrom(first, date, ...)
  local parts = M.partsOfDate(date) or { first == 1 and 0 or 0 / 0 }
  for at = 1, select("#", ...) do parts[first + at - 1] = select(at, ...) or 0 / 0 end
  return M.epochMsOf(setParts(date, parts))
end

function M.__Date_setFullYear(...) return setFrom(1, ...) end
function M.__Date_setMonth(...) return setFrom(2, ...) end
function M.__Date_setDate(...) return setFrom(3, ...) end
function M.__Date_setHours(...) return setFrom(4, ...) end
function M.__Date_setMinutes(...) return setFrom(5, ...) end
function M.__Date_setSeconds(...) return setFrom(6, ...) end
function M.__Date_setMilliseconds(...) return setFrom(7, ...) end

function M.__Date_difference(a, b)
  if type(a) ~= "table" then a = M.dateOf(a) end
  if type(b) ~= "table" then b = M.dateOf(b) end
  if not (a[TIME] and b[TIME]) then return 0 / 0 end
  local days = a[TIME][1] - b[TIME][1]
  -- An integer has room for 24 days.
  return (math.abs(days) < 24 and days or days + 0.0) * DAY_MS + (a[TIME][2] - b[TIME][2])
end

M.Date = helpers.__TS__Class()
M.Date.name = "Date"
M.Date.prototype.toJSON = platform.__Date_toJSON
M.Date.prototype.valueOf = M.epochMsOf
M.Date.prototype.____copy = copyOf
M.Date.prototype.__tostring = platform.__Date_toString
M.Date.prototype.__sub = M.__Date_difference
M.Date.prototype.__lt = function(a, b) return M.__Date_difference(a, b) < 0 end
M.Date.prototype.__le = function(a, b) return M.__Date_difference(a, b) <= 0 end

M.__Date_new = M.dateOfParts
M.__Date_new1 = M.dateOf

return M
