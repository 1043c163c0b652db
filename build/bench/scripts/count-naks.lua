local pid = Field.new("usbll.pid")
local tap = Listener.new("frame")
local naks = 0

function tap.packet()
  local field = pid()
  if field and field.value == 0x5a then naks = naks + 1 end
end

function tap.draw()
  print(naks)
end
