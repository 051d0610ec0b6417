# frozen_string_literal: true

class CreateAccounts < ActiveRecord::Migration[6.1]
  def change
    create_table :users do |t|
      t.string :email, null: false, index: { unique: true }
      t.string :password_digest, null: false
      t.timestamps
    end

    # As activerecord-session_store makes it.
    create_table :sessions do |t|
      t.string :session_id, null: false, index: { unique: true }
      t.text :data
      t.timestamps
    end
  end
end
