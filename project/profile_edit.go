package project

// ProfileEdits are the user's changes to a profile. They lie beside the
// imported data, which they never touch.
type ProfileEdits struct {
	// Dropped names the stations that are left out.
	Dropped []string `json:"dropped,omitempty"`
}
