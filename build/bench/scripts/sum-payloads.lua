local endpoint = Field.new("usbll.endp")
local data = Field.new("usbll.data")
local tap = Listener.new("frame")
local sum, is_bulk = 0, false

function tap.packet()
  local token = endpoint()
  if token then is_bulk = token.value ~= 0 end
  local field = data()
  if not (field and is_bulk) then return end
  local bytes, total, byte = field.range:raw(), sum, string.byte
  for at = 1, #bytes do total = total + byte(bytes, at) end
  sum = total % 0x1000000
end

function tap.draw()
  print(string.format("%d", sum))
end
