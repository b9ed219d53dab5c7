-- An app's async functions, each of which runs in a coroutine.
local platform = require("platform")
local M = {}

-- For `await` and `yield`.
function M.__pause(value)
  local isWell, given = coroutine.yield(value)
  if not isWell then error(given, 0) end
  return given
end

function M.__async(body)
  return platform.__Promise_new(function(_, resolve, reject)
    local thread, onValue, onFault = coroutine.create(body)
    local function goOn(isWell, value)
      if not isWell then return reject(nil, platform.__caught(value)) end
      if coroutine.status(thread) == "dead" then return resolve(nil, value) end
      platform.__Promise_resolve(value):addCallbacks(onValue, onFault)
    end
    onValue = function(_, value) goOn(coroutine.resume(thread, true, value)) end
    onFault = function(_, reason) goOn(coroutine.resume(thread, false, reason)) end
    onValue()
  end)
end

-- Lua 5.1 cannot pause within a pcall.
function M.__pausableCall(body)
  local thread = coroutine.create(body)
  local isWell, first, second = coroutine.resume(thread)
  while coroutine.status(thread) ~= "dead" do isWell, first, second = coroutine.resume(thread, coroutine.yield(first)) end
  return isWell, first, second
end

return M
