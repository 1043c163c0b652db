import './trace-view.css';
import { ArrowLeft, ArrowRight, CircleAlert, PanelRight, Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { Radio, RadioGroup, ToggleButton, Tooltip, TooltipTrigger } from 'react-aria-components';
import { CommandButton } from '../commands/CommandButton.tsx';
import { isEnabled, runCommand, useCommand } from '../commands/registry.ts';
import { Shortcut } from '../ui/Shortcut.tsx';
import { FilterBox } from './FilterBox.tsx';
import { NOISES } from './noise.ts';
import { LEVEL_CHOICES } from './view-commands.ts';
import { useView } from './view-context.ts';

export function ViewToolbar(): ReactNode {
  const level = useView((state) => state.level);
  return (
    <div className="bar view-toolbar">
      <RadioGroup
        className="segments"
        aria-label="Level"
        orientation="horizontal"
        value={String(level)}
        onChange={(chosen) => runCommand(`view.level.${chosen}`)}
      >
        {LEVEL_CHOICES.map((choice) => (
          <LevelChoice key={choice.level} {...choice} />
        ))}
      </RadioGroup>
      <div className="noise-choices">
        <span className="muted" aria-hidden>
          Hide
        </span>
        <div className="segments" role="group" aria-label="Noise">
          {NOISES.map((choice) => (
            <NoiseToggle key={choice.noise} {...choice} />
          ))}
        </div>
      </div>
      <div className="view-tools">
        <FilterBox />
        <CommandButton id="find.open" icon={Search} />
        <CommandButton id="go.nextError" icon={CircleAlert} />
        <CommandButton id="go.back" icon={ArrowLeft} />
        <CommandButton id="go.forward" icon={ArrowRight} />
        <CommandButton id="trace.side" icon={PanelRight} />
      </div>
    </div>
  );
}

function LevelChoice({ level, name }: (typeof LEVEL_CHOICES)[number]): ReactNode {
  const command = useCommand(`view.level.${level}`);
  return (
    <Radio className="segment" value={String(level)} isDisabled={!isEnabled(command)}>
      {name}
    </Radio>
  );
}

function NoiseToggle({ noise, name, label, description }: (typeof NOISES)[number]): ReactNode {
  const command = useCommand(`view.hide.${noise}`);
  const isHidden = useView(({ filter }) => filter.hiddenNoise.includes(noise));
  return (
    <TooltipTrigger delay={500} closeDelay={0}>
      <ToggleButton
        className="segment noise"
        aria-label={label}
        isSelected={isHidden}
        isDisabled={!isEnabled(command)}
        onChange={() => command?.run()}
      >
        {name}
      </ToggleButton>
      <Tooltip className="tooltip" placement="bottom" offset={6}>
        {isHidden ? 'Hidden' : 'Hide'}: {description} <Shortcut keys={command?.shortcut} />
      </Tooltip>
    </TooltipTrigger>
  );
}
