local platform = require("platform")
local M = {}

local PWM_HERTZ = 1000
local PWM_FULL = 1023

-- NodeMCU numbers the pins as its board's labels D0 to D12 do.
local function indexOf(pin)
  return ("\16\5\4\0\2\14\12\13\15\3\1\9\10"):find(string.char(pin), 1, true) - 1
end

-- By index: whether an output is running PWM.
local outputs = {}

function M.openInput(pin, pull)
  gpio.mode(indexOf(pin), gpio.INT, pull and gpio.PULLUP or gpio.FLOAT)
end

function M.readPin(pin)
  return gpio.read(indexOf(pin)) == 1
end

function M.watchPin(pin, changed)
  gpio.trig(indexOf(pin), "both", function() platform.guarded(changed) end)
end

function M.writePwm(pin, duty, hertz)
  local index, level = indexOf(pin), math.floor(duty * PWM_FULL + 0.5)
  if outputs[index] then return pwm.setduty(index, level) end
  if duty > 0 and duty < 1 then
    platform.needModule(pwm, "pwm", "PWM").setup(index, hertz or PWM_HERTZ, level)
    pwm.start(index)
    outputs[index] = true
    return
  end
  -- The level first, so that the other is never seen.
  gpio.write(index, duty)
  if outputs[index] == nil then gpio.mode(index, gpio.OUTPUT) end
  outputs[index] = false
end

function M.readAnalog()
  return math.min(1, adc.read(0) / 1023)
end

return M
