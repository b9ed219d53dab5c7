-- Milliseconds since 1970, kept in a Date.
local platform = require("platform")
local M = {}

function M.__Date_fromSeconds(seconds)
  return platform.dateOfParts(1970, 0, 1, 0, 0, seconds // 1, platform.__Math_round(seconds % 1 * 1000))
end

function M.__Date_moved(date, by, sign)
  local day, ms = platform.dayAndMsOf(date)
  local days, more = 0, by
  if type(by) == "table" then days, more = platform.dayAndMsOf(by) end
  return platform.dateOfParts(1970, 0, 1 + day + sign * (days + more // 86400000), 0, 0, 0, ms + sign * (more % 86400000))
end

function M.__Date_seconds(date)
  local day, ms = platform.dayAndMsOf(date)
  return platform.__wideSum(platform.__wideProduct(day, 86400), ms // 1000)
end

return M
