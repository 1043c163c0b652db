import { Search } from 'lucide-react';
import type { ReactNode, Ref } from 'react';
import {
  SearchField as AriaSearchField,
  TextField as AriaTextField,
  FieldError,
  Input,
  Label,
  type SearchFieldProps,
  Text,
  type TextFieldProps,
} from 'react-aria-components';

interface Common {
  label: string;
  placeholder?: string;
  inputRef?: Ref<HTMLInputElement>;
}

interface Props extends Common, Omit<TextFieldProps, 'children'> {
  hideLabel?: boolean;
  description?: string;
  error?: string;
  /** Drawn beside the input, such as a Browse button. */
  children?: ReactNode;
}

export function TextField({
  label,
  hideLabel,
  placeholder,
  description,
  error,
  inputRef,
  className = '',
  children,
  ...props
}: Props): ReactNode {
  return (
    <AriaTextField
      {...props}
      className={`field ${className}`}
      aria-label={hideLabel ? label : undefined}
      isInvalid={Boolean(error)}
      validationBehavior="aria"
    >
      {!hideLabel && <Label>{label}</Label>}
      <div className="field-row">
        <Input ref={inputRef} className="input" placeholder={placeholder} />
        {children}
      </div>
      {description && (
        <Text slot="description" className="muted">
          {description}
        </Text>
      )}
      <FieldError className="field-error">{error}</FieldError>
    </AriaTextField>
  );
}

/** Escape clears it. */
export function SearchField({ label, placeholder, inputRef, ...props }: Common & SearchFieldProps): ReactNode {
  return (
    <AriaSearchField {...props} className="search-field" aria-label={label}>
      <Search size={13} aria-hidden />
      <Input ref={inputRef} className="input" placeholder={placeholder ?? label} />
    </AriaSearchField>
  );
}
