-- Timers and the console.
local platform = require("platform")
local M = {}

local function withArguments(run, ...)
  local count, values = select("#", ...), { ... }
  local function from(at)
    if at <= count then return values[at], from(at + 1) end
  end
  return function() run(nil, from(1)) end
end

-- At least 1, as in Node, which lets the promises that are due go first.
local function delay(ms)
  return ms and ms >= 1 and ms < math.huge and ms or 1
end

function M.__setTimeout2(run, ms)
  return platform.after(delay(ms), run)
end

function M.__setTimeout(run, ms, ...)
  return M.__setTimeout2(withArguments(run, ...), ms)
end

function M.__setInterval2(run, ms)
  return platform.every(delay(ms), run)
end

function M.__setInterval(run, ms, ...)
  return M.__setInterval2(withArguments(run, ...), ms)
end

-- An app may keep 0 or -1 for no timer.
function M.__clearTimeout(timer)
  if type(timer) == "table" then platform.cancel(timer) end
end

M.__clearInterval = M.__clearTimeout

local function shown(value)
  if type(value) ~= "table" or (getmetatable(value) or value).__tostring then return platform.tostring(value) end
  return (select(2, pcall(platform.toJson, value)))
end

function M.__Console_log(...)
  local texts = {}
  for at = 1, select("#", ...) do texts[at] = shown((select(at, ...))) end
  if type((...)) == "string" and #texts > 1 then
    texts[1] = texts[1]:gsub("%%([%%sdifjoO])", function(kind)
      return kind == "%" and kind or table.remove(texts, 2)
    end)
  end
  print(table.concat(texts, " "))
end

M.__Console_info = M.__Console_log
M.__Console_warn = M.__Console_log
M.__Console_error = M.__Console_log
M.__Console_debug = M.__Console_log
M.__Console_trace = M.__Console_log

function M.__Console_assert(holds, ...)
  if not platform.__Boolean(holds) then M.__Console_log("Assertion failed:", ...) end
end

return M
