local platform = require("platform")
local M = {}

-- The longest interval that tmr takes.
local LONGEST_MS = 6870947

-- An error in a callback would reboot the board.
function M.guarded(run, ...)
  local ok, problem = pcall(run, ...)
  if not ok then print("Uncaught " .. platform.tostring(problem)) end
  platform.keepHeapFree()
end

function M.cancel(timer)
  if timer.alarm then platform.stopAlarm(timer.alarm) end
  timer.alarm, timer.run = nil, nil
end

local function start(ms, run, repeats)
  local timer = { run = run }
  local steps = math.max(1, math.ceil(ms / LONGEST_MS))
  local left = steps
  local function step()
    local due = timer.run
    left = left - 1
    if not due or left > 0 then return end
    left = steps
    if not repeats then M.cancel(timer) end
    M.guarded(due)
  end

  if ms < 1 and not repeats then
    node.task.post(step)
  else
    timer.alarm = tmr.create()
    timer.alarm:alarm(math.max(platform.SHORTEST_TIMER_MS, math.floor(ms / steps)), tmr.ALARM_AUTO, step)
  end
  return timer
end

function M.after(ms, run)
  return start(ms, run, false)
end

function M.every(ms, run)
  return start(ms, run, true)
end

return M
